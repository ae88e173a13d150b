// Weak duality for the linear program of search/first-order.ts. For any values v_i,d ≤ w of a unit, and any prices,
//
//   w · lost + Σ_d (Σ_i v_i,d · rate_i) · T_d  ≥  Σ v_i,d · demand_i,d − Σ v_i,1 · opening_i − Σ price × limit
//                                                 − Σ max(0, v_i,d+1 − λ_d − v_i,d) · stock limit_i,d
//                                                 − Σ max(0, −μ_d − ν_i − v_i,d) · outlet limit_i.
import type { Model } from '../model/model';
import type { Prices } from '../oracle/oracle';
import type { Cut } from './cut';

/** The cut for a grid of values, weakened by all that rounding may have cost. */
export function valueCut(model: Model, prices: Prices, values: Float64Array): Cut {
  const { products, days, demand, stockLimit, outletLimit, rate, opening, horizon } = model;
  const { worth, stock, outlets, ownOutlets } = prices;
  const cut: Cut = { loss: worth > 0, slopes: new Float64Array(days), least: 0 };
  const later = new Float64Array(products);
  let [gain, cost, size] = [0, 0, 0];
  for (let day = days - 1; day >= 0; day--) {
    const open = model.outletsOpen[day]!;
    let slope = 0;
    for (let product = 0, cell = day * products; product < products; product++, cell++) {
      const ownPrice = horizon && ownOutlets ? ownOutlets[product]! : 0;
      const ofSale = -outlets[day]! - ownPrice;
      // Under horizon scope a day's sales are all but unlimited, so a value below a sale's would cost much.
      const value = Math.min(worth, open && horizon ? Math.max(ofSale, values[cell]!) : values[cell]!);
      if (open && ofSale > value) cost += (ofSale - value) * Math.min(model.totalSupply, outletLimit[product]!);
      const ofStock = later[product]! - stock[day]!;
      if (value > 0) gain += value * demand[cell]!;
      if (ofStock > value) cost += (ofStock - value) * Math.min(model.totalSupply, stockLimit[cell]!);
      if (value < 0) cost -= value * demand[cell]!;
      if (day === 0) {
        cost += ownPrice * outletLimit[product]!;
        if (value > 0) cost += value * opening[product]!;
        else gain -= value * opening[product]!;
      }
      size += (Math.abs(value) + Math.abs(ofStock) - ofSale) * rate[product]! * model.longest[day]!;
      slope += value * rate[product]!;
      later[product] = value;
    }
    if (stock[day]! > 0) cost += stock[day]! * model.sharedStockLimit[day]!;
    if (outlets[day]! > 0 && (day === 0 || !horizon)) cost += outlets[day]! * model.sharedOutletLimit;
    cut.slopes[day] = slope;
  }
  // Each sum has at most five terms a cell. A rounded value of a sale or of stock is off for at most the whole supply.
  const dearest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  size += gain + cost + dearest * model.totalSupply;
  cut.least = gain - cost - size * (5 * products * days + 8) * Number.EPSILON;
  return cut;
}
