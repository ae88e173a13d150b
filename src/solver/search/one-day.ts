import { sum, type Model } from '../model/model';
import type { Probe } from '../oracle/oracle';
import type { Outcome } from './incumbent';
import { longestRun } from './windows';

/** The paper's method, with the exact test of what fits. Running longer never delivers less, so both objectives agree. */
export function solveOneDay(model: Model, pin = Infinity): Outcome {
  const { products, demand, opening, rate, stockLimit } = model;
  const wanted = sum(opening) === 0 ? demand : demand.map((amount, product) => amount - opening[product]!);
  const runTime = longestRun(model, wanted, model.outletsOpen[0] ? 1 : 0, 0, Math.min(pin, model.longest[0]!));
  // Only what overflows is sold here. Filling the outlets up comes with the priorities of every plan.
  const outletSales = new Float64Array(products);
  let delivered = model.totalDemand;
  for (let product = 0; product < products; product++) {
    const extra = rate[product]! * runTime - wanted[product]!;
    if (extra > stockLimit[product]!) outletSales[product] = extra - stockLimit[product]!;
    if (extra < 0) delivered += extra;
  }
  return {
    best: { runTimes: Float64Array.of(runTime), outletSales, runTime, delivered },
    bounds: { runTime, delivered },
  };
}

/** Which of the shared conditions the longer run breaks. If only their sum does, lifting either limit would do. */
export function probeOneDay(model: Model, runTime: number): Probe {
  return (_, lifted) => {
    const { products, demand, opening, rate, outletLimit, stockLimit } = model;
    const [open, hasRoom] = [model.outletsOpen[0]!, new Uint8Array(products)];
    for (const product of lifted) hasRoom[product] = 1;
    let [spare, mustSell, mustKeep] = [0, 0, 0];
    for (let product = 0; product < products; product++) {
      const extra = opening[product]! + rate[product]! * (runTime + 1) - demand[product]!;
      if (extra <= 0) continue;
      spare += extra;
      if (hasRoom[product]) continue;
      if (extra > stockLimit[product]!) mustSell += extra - stockLimit[product]!;
      if (extra > outletLimit[product]!) mustKeep += extra - outletLimit[product]!;
    }
    const outlets = mustSell > model.sharedOutletLimit;
    const stock = (open ? mustKeep : spare) > model.sharedStockLimit[0]!;
    const both = !outlets && !stock && spare > model.sharedOutletLimit + model.sharedStockLimit[0]!;
    return { ...((outlets || both) && { outlets: 0 }), ...((stock || both) && { stock: 0 }) };
  };
}
