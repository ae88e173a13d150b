import type { Shop } from '../../model/shop';
import { sum } from '../model/model';
import { Alone } from './alone';
import { Together } from './together';

/** The sizes by which a search measures a shop, and the two ways to cost its output. */
export class Appraiser {
  /** All orders by value. */
  readonly worth: number;
  /** The value of what a unit of run time makes, on average. */
  readonly runWorth: number;
  /** A working day's run time, on average. */
  readonly dayLength: number;
  /** By product, what a step of overflow counts: the value of all that is made in the same time. */
  readonly weights: Float64Array;
  /** By product, the batches that make it and their rates. */
  readonly makers: { batches: Int32Array; rates: Float64Array }[];
  readonly alone: Alone;
  readonly together: Together;
  private readonly meanWeight: number;

  constructor(shop: Shop) {
    const { products, days, value, batches } = shop;
    const [made, worthMade] = [new Float64Array(products), new Float64Array(products)];
    const makers = Array.from(made, () => ({ batches: [] as number[], rates: [] as number[] }));
    const worths = batches.map(({ products, rates }, batch) => {
      const worth = sum(rates.map((rate, at) => rate * value[products[at]!]!));
      products.forEach((product, at) => {
        made[product]! += rates[at]!;
        worthMade[product]! += worth;
        makers[product]!.batches.push(batch);
        makers[product]!.rates.push(rates[at]!);
      });
      return worth;
    });
    const ordered = (product: number): number => sum(shop.demand.subarray(product * days, (product + 1) * days));
    const lengths = batches.flatMap(({ longest }) => [...longest].filter((time) => time > 0));
    this.worth = sum(value.map((each, product) => each * (ordered(product) + shop.openingBacklog[product]!)));
    this.runWorth = sum(worths) / worths.length;
    this.dayLength = sum(lengths) / lengths.length || 1;
    this.weights = made.map((rate, product) => (rate ? worthMade[product]! / rate : value[product]!));
    this.makers = makers.map((each) => ({
      batches: Int32Array.from(each.batches),
      rates: Float64Array.from(each.rates),
    }));
    this.alone = new Alone(shop);
    this.meanWeight = sum(worths) / sum(made);
    this.together = this.togetherIn(shop);
  }

  /** For the same shop with other shared limits. */
  togetherIn(shop: Shop): Together {
    return new Together(shop, this.weights, this.meanWeight);
  }
}
