// Under `horizon` scope, with the run times given, the stock is a pile of layers (layers.ts), and the choice is how much
// x_l of each to sell:
//
//   minimize   Σ x_l over the layers that would have been delivered        the sales lost
//   such that  Σ x_l over the layers in stock on day d ≥ excess_d          price λ_d
//              Σ x_l ≤ the shared outlet room                              price μ
//              Σ x_l over the layers of product i ≤ its outlet room        price ν_i
//              0 ≤ x_l ≤ amount_l.
//
// A greedy sweep proposes a choice, and prices for it. Any prices give a lower bound on the loss (`Layers.price`). Where
// that meets the sweep's loss, or shows that nothing fits, the answer is proven. Otherwise the linear program decides.
import type { Model } from '../../model/model';
import { CoverProgram } from './cover-program';
import { Layers } from './layers';
import { refusal, undecided, type Oracle, type Prices, type Probe, type Verdict } from '../oracle';
import { probeByTests } from './probe';
import { sweep, sweepPrices, type Sweep } from './sweep';

/** What the linear program's values may be off by. */
const TOLERANCE = 1e-6;

export class HorizonOracle implements Oracle {
  private readonly layers: Layers;

  constructor(
    private readonly model: Model,
    private readonly late: () => boolean,
  ) {
    this.layers = new Layers(model);
  }

  test(runTimes: Float64Array): Verdict {
    return this.choose(this.model, runTimes, 0);
  }

  evaluate(runTimes: Float64Array): Verdict {
    return this.choose(this.model, runTimes, 1);
  }

  probe(runTimes: Float64Array): Probe {
    return probeByTests(this.model, runTimes, (limits, tried) =>
      this.late() ? undecided() : this.choose(limits, tried, 0),
    );
  }

  outletSales(): Float64Array {
    return this.layers.outletSales();
  }

  /** `worth` is 0 to ask only whether the run times fit. */
  private choose(model: Model, runTimes: Float64Array, worth: number): Verdict {
    const { layers } = this;
    if (!layers.build(model, runTimes)) return refusal();
    const swept = sweep(layers, model.days);
    const fits = swept.uncovered < 0 && swept.sold <= layers.sharedRoom;
    if (fits && worth === 0) return this.fitting(swept.lost, false);
    if (fits && swept.lost === 0) return this.fitting(0, true);

    const { prices, cost } = this.pricesFor(swept, fits);
    if (fits && cost === swept.lost) return this.fitting(swept.lost, true, prices);
    if (!fits && cost > 0) return refusal([prices]);
    return this.byProgram(fits ? swept.lost : Infinity, runTimes.every(Number.isInteger), prices);
  }

  /** The prices that would prove a sweep best, or prove what stopped it, with their lower bound. */
  private pricesFor(swept: Sweep, fits: boolean): { prices: Prices; cost: number } {
    const { layers } = this;
    const { days } = this.model;
    if (fits) return layers.price(1, sweepPrices(swept, days - 1), 0);
    const soldTooMuch = swept.uncovered < 0;
    if (soldTooMuch) return layers.price(0, sweepPrices(swept, days), 1);
    return layers.price(0, new Float64Array(days).fill(1, swept.uncovered, swept.uncovered + 1), 0);
  }

  /**
   * Row generation: the program starts with no product's own outlet room, and `shareOut` adds to `watched` those that its
   * solution breaks. `sweptLoss` is that of the sweep's choice, which is still in the layers, or Infinity if it did not fit.
   */
  private byProgram(sweptLoss: number, whole: boolean, sweptPrices: Prices): Verdict {
    const { layers } = this;
    const watched = new Set<number>();
    let prices = sweptPrices;
    for (let before = -1; watched.size > before && !this.late();) {
      before = watched.size;
      const program = new CoverProgram(layers, this.model.days, watched, this.late);
      const outcome = program.tooLarge ? 'stopped' : program.lp.solve();
      if (outcome === 'stopped') break;
      const priced = layers.price(outcome === 'empty' ? 0 : 1, ...program.prices());
      prices = priced.prices;
      if (outcome === 'empty') return refusal([prices]);

      const leastLoss = -program.lp.bound;
      const sweepIsBest = leastLoss > sweptLoss - (whole ? 1 : TOLERANCE) && priced.cost > sweptLoss - 1;
      if (sweepIsBest) return this.fitting(sweptLoss, whole, prices);
      if (!program.shareOut(program.lp.x, TOLERANCE)) continue;
      // Run times that are not whole are never a plan, so only their prices matter.
      if (!whole) return this.fitting(-program.lp.value, false, prices);
      const verdict = this.inWholeSteps(program, sweptLoss, prices);
      if (verdict) return verdict;
    }
    return sweptLoss < Infinity ? this.fitting(sweptLoss, false, prices) : undecided();
  }

  /** Branches for a whole choice that beats the sweep's. Undefined if that breaks the room of a product not yet watched. */
  private inWholeSteps(program: CoverProgram, sweptLoss: number, prices: Prices): Verdict | undefined {
    const { amounts, lost, proven } = program.solveWhole(sweptLoss);
    if (!amounts && sweptLoss < Infinity) return this.fitting(sweptLoss, proven, prices);
    if (!amounts) return { ...undecided(prices), fits: proven ? false : undefined };
    const chosen = program.shareOut(amounts, 0);
    if (chosen) this.layers.chosen.set(chosen);
    return chosen && this.fitting(lost, proven, prices);
  }

  /** `lost`: by the layers that are sold. */
  private fitting(lost: number, best: boolean, prices?: Prices): Verdict {
    return { fits: true, delivered: this.model.totalDemand - this.layers.lost - lost, best, prices, overflows: [] };
  }
}
