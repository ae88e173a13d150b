import { positive, type Model } from '../model/model';

/** Products whose own limits leave no room for one more unit of run time, and the day on which each would overflow. */
export interface FullProducts {
  products: number[];
  days: number[];
}

/** By day. The run times themselves must fit. */
export function fullProducts(model: Model, runTimes: Float64Array): FullProducts[] {
  const { products, days, demand, stockLimit, outletsOpen } = model;
  const full = Array.from({ length: days }, (): FullProducts => ({ products: [], days: [] }));
  const level = new Float64Array(days);
  for (let product = 0; product < products; product++) {
    const rate = model.rate[product]!;
    const limit = model.outletLimit[product]!;
    // On one day most products have room in stock alone, and there may be thousands.
    if (days === 1 && model.opening[product]! + rate * (runTimes[0]! + 1) - demand[product]! <= stockLimit[product]!)
      continue;
    // First with the outlets taking all they may each day. Under horizon scope, also with them taking only what overflows.
    for (let pass = 0; pass < (model.horizon ? 2 : 1); pass++) {
      let stock = model.opening[product]!;
      let spare = pass ? limit : 0;
      for (let day = 0, cell = product; day < days; day++, cell += products) {
        stock += rate * runTimes[day]! - demand[cell]! - (!pass && outletsOpen[day] ? limit : 0);
        const over = positive(stock - stockLimit[cell]!);
        spare -= over;
        stock = positive((level[day] = stock - over));
      }
      for (let day = days - 1, room = Infinity, tightest = day; day >= 0; day--) {
        const here = stockLimit[day * products + product]! - positive(level[day]!);
        if (here <= room) {
          room = here;
          tightest = day;
        }
        room += positive(-level[day]!);
        if (room + spare >= rate || full[day]!.products.at(-1) === product) continue;
        full[day]!.products.push(product);
        full[day]!.days.push(tightest);
      }
    }
  }
  return full;
}
