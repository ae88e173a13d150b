// The linear relaxation of the whole problem, solved roughly by the primal-dual hybrid gradient method (PDHG), with
// reflection, Halpern's anchor and restarts. Each product's quantities are in units of its rate, and s_i is its share of
// all output.
//
//   maximize   runWorth · Σ_d T_d + worth · Σ_i,d s_i · delivered_i,d                        dual
//   such that  delivered_i,d + sold_i,d + stock_i,d − stock_i,d−1 − T_d = 0                  value_i,d
//              Σ_i s_i · stock_i,d ≤ the shared stock limit                                  λ_d
//              Σ_i s_i · sold_i,d ≤ the shared outlet limit, by day or over all days         μ_d or μ
//              Σ_d sold_i,d ≤ the product's outlet limit, under `horizon` scope              ν_i
//
// A step moves each variable along its reduced cost and into its bounds, then each dual along its row's violation at the
// extrapolated point 2 · new − old. Nothing here is trusted: the run times go to the oracle, and any duals give a valid cut.
import { mostInStock, positive, sum, type Model, type Range } from '../model/model';
import type { Prices } from '../oracle/oracle';

/** The places of a cell's numbers in `cells`: the iterate, its copy from the last restart, and two limits. */
const DELIVERED = 0;
const SOLD = 1;
const STOCK = 2;
const VALUE = 3;
const ANCHOR = 4;
const DEMAND = 8;
const STOCK_LIMIT = 9;
const WIDTH = 10;

const STEPS_BETWEEN_RESTARTS = 100;
/** Diagonal preconditioning: a step is 1 over the entries in its column or row. Sales and stock stand in up to three rows, and a balance has five terms. */
const QUANTITY_STEP = 1 / 3;
const VALUE_STEP = 1 / 5;
/** The first primal weight takes a value to move by about this much while a quantity moves by a day's run time. */
const FIRST_WEIGHT = 3;
/** No product's primal weight falls below this part of what its share of the output would give it. */
const LEAST_WEIGHT = 0.1;
/** The most by which a restart multiplies or divides a primal weight. */
const LARGEST_CHANGE = 4;

export class FirstOrder {
  private readonly cells: Float64Array;
  /** The run times, then λ and μ by day, then ν by product. Under `horizon` scope only the first μ is used. */
  private readonly others: Float64Array;
  private readonly anchors: Float64Array;
  /** By product: its share of all output, its outlet limit, and its primal weight: the ratio of its dual to its primal steps. */
  private readonly share: Float64Array;
  private readonly outlets: Float64Array;
  private readonly weight: Float64Array;
  private readonly inverseWeight: Float64Array;
  /** By product, within a step: the stock carried in and the sales so far, both extrapolated. */
  private readonly carried: Float64Array;
  private readonly sold: Float64Array;
  /** By day, the sum of the products' values. */
  private readonly dayValues: Float64Array;
  private readonly totalRate: number;
  /** Within a step: each number moves by `reflection` times its own step, and by `pull` of the way back to its anchor. */
  private reflection = 1;
  private pull = 0;
  /** Within a step, of the day in hand: Σ share × the extrapolated sales, and the same of the stock. */
  private daySold = 0;
  private dayStock = 0;

  constructor(
    private readonly model: Model,
    private readonly range: Range,
  ) {
    const { products, days, rate } = model;
    this.totalRate = sum(rate);
    this.cells = new Float64Array(WIDTH * products * (days + 1));
    for (let cell = 0; cell < products * days; cell++) {
      this.cells[WIDTH * cell + DEMAND] = model.demand[cell]! / rate[cell % products]!;
      this.cells[WIDTH * cell + STOCK_LIMIT] = mostInStock(model, cell) / rate[cell % products]!;
    }
    this.others = new Float64Array(3 * days + products);
    this.anchors = this.others.slice();
    this.share = rate.map((each) => each / this.totalRate);
    this.outlets = rate.map((each, product) => Math.min(model.totalSupply, model.outletLimit[product]!) / each);
    this.weight = this.share.map((share) => (FIRST_WEIGHT * share * days) / (1 + sum(range.most)));
    [this.inverseWeight, this.carried, this.sold] = [rate.slice(), rate.slice(), rate.slice()];
    this.dayValues = new Float64Array(days);
  }

  get runTimes(): Float64Array {
    return this.others.slice(0, this.model.days);
  }

  /** The dual solution, for one step of each product and divided by `scale`. */
  values(scale: number): { grid: Float64Array; prices: Omit<Prices, 'worth'> } {
    const { products, days, horizon } = this.model;
    const { cells, others, share } = this;
    const grid = new Float64Array(products * days);
    for (let cell = 0; cell < grid.length; cell++)
      grid[cell] = cells[WIDTH * cell + VALUE]! / (scale * share[cell % products]!);
    const stock = others.slice(days, 2 * days).map((price) => price / scale);
    const outlets = stock.map((_, day) => others[2 * days + (horizon ? 0 : day)]! / scale);
    const ownOutlets = share.map((each, product) => others[3 * days + product]! / (scale * each));
    return { grid, prices: { stock, outlets, ownOutlets } };
  }

  /** Restarts from the present point, and takes the steps up to the next restart. */
  round(runWorth: number, worth: number, late: () => boolean): void {
    const { cells } = this;
    this.anchors.set(this.others);
    for (let at = 0; at < cells.length; at += WIDTH)
      for (let part = 0; part < ANCHOR; part++) cells[at + ANCHOR + part] = cells[at + part]!;
    this.inverseWeight.set(this.weight.map((weight) => 1 / weight));
    // Halpern's k-th point is 1/k of the anchor, and the rest is the reflection 2 · new − old.
    for (let k = 2; k <= STEPS_BETWEEN_RESTARTS && !late(); k++) this.step(runWorth, worth, 2 - 2 / k, 1 / k);
    // A plain step ends within the bounds.
    this.step(runWorth, worth, 1, 0);
    this.reweigh();
  }

  private step(runWorth: number, worth: number, reflection: number, pull: number): void {
    const { model, others, share, outlets, weight, inverseWeight, carried, sold, dayValues, totalRate } = this;
    const { products, days, horizon } = model;
    this.reflection = reflection;
    this.pull = pull;
    let runColumn = 0;
    let sharedRow = 0;
    for (let product = 0; product < products; product++) {
      carried[product] = model.opening[product]! / model.rate[product]!;
      sold[product] = 0;
      runColumn += weight[product]!;
      sharedRow += share[product]! * share[product]! * inverseWeight[product]!;
    }
    const outletLimit = model.sharedOutletLimit / totalRate;
    let allSold = 0;
    for (let day = 0; day < days; day++) {
      const wanted = others[day]! + (runWorth + dayValues[day]!) / runColumn;
      const next = Math.max(this.range.least[day]!, Math.min(this.range.most[day]!, wanted));
      const runTime = 2 * next - others[day]!;
      this.move(day, next);
      this.stepProducts(day, runTime, worth);
      this.raise(days + day, (this.dayStock - model.sharedStockLimit[day]! / totalRate) / sharedRow);
      if (!horizon) this.raise(2 * days + day, (this.daySold - outletLimit) / sharedRow);
      allSold += this.daySold;
    }
    if (!horizon) return;
    this.raise(2 * days, (allSold - outletLimit) / (days * sharedRow));
    for (let product = 0; product < products; product++)
      this.raise(3 * days + product, ((sold[product]! - outlets[product]!) * weight[product]!) / days);
  }

  private stepProducts(day: number, runTime: number, worth: number): void {
    const { model, cells, others, share, outlets, weight, inverseWeight, carried, sold, reflection, pull } = this;
    const { products, days } = model;
    const stockPrice = others[days + day]!;
    const outletPrice = others[2 * days + (model.horizon ? 0 : day)]!;
    const open = model.outletsOpen[day] ? 1 : 0;
    let dayStock = 0;
    let daySold = 0;
    let dayValue = 0;
    for (let product = 0, at = WIDTH * products * day; product < products; product++, at += WIDTH) {
      const part = share[product]!;
      const size = inverseWeight[product]!;
      const delivered = cells[at + DELIVERED]!;
      const sales = cells[at + SOLD]!;
      const stock = cells[at + STOCK]!;
      const value = cells[at + VALUE]!;
      const ofSale = -value - outletPrice * part - others[3 * days + product]!;
      const ofStock = cells[at + WIDTH * products + VALUE]! - value - stockPrice * part;
      const moreDelivered = within(delivered + size * (worth * part - value), cells[at + DEMAND]!) - delivered;
      const moreSales = within(sales + size * ofSale * QUANTITY_STEP, open * outlets[product]!) - sales;
      const moreStock = within(stock + size * ofStock * QUANTITY_STEP, cells[at + STOCK_LIMIT]!) - stock;
      const salesAhead = sales + 2 * moreSales;
      const stockAhead = stock + 2 * moreStock;
      const moreValue =
        VALUE_STEP *
        weight[product]! *
        (delivered + 2 * moreDelivered + salesAhead + stockAhead - carried[product]! - runTime);
      cells[at + DELIVERED] =
        delivered + reflection * moreDelivered + pull * (cells[at + ANCHOR + DELIVERED]! - delivered);
      cells[at + SOLD] = sales + reflection * moreSales + pull * (cells[at + ANCHOR + SOLD]! - sales);
      cells[at + STOCK] = stock + reflection * moreStock + pull * (cells[at + ANCHOR + STOCK]! - stock);
      dayValue += cells[at + VALUE] = value + reflection * moreValue + pull * (cells[at + ANCHOR + VALUE]! - value);
      carried[product] = stockAhead;
      sold[product]! += salesAhead;
      dayStock += part * stockAhead;
      daySold += part * salesAhead;
    }
    this.dayValues[day] = dayValue;
    this.dayStock = dayStock;
    this.daySold = daySold;
  }

  private move(at: number, next: number): void {
    const { others } = this;
    others[at]! += this.reflection * (next - others[at]!) + this.pull * (this.anchors[at]! - others[at]!);
  }

  private raise(price: number, by: number): void {
    this.move(price, Math.max(0, this.others[price]! + by));
  }

  /** Moves each primal weight halfway, in logarithms, to the ratio of how far the product's values and quantities moved. */
  private reweigh(): void {
    const { cells, weight, share } = this;
    const { products } = this.model;
    const [primal, dual] = [new Float64Array(products), new Float64Array(products)];
    for (let at = 0, product = 0; at < cells.length; at += WIDTH, product = (product + 1) % products) {
      for (let part = 0; part < VALUE; part++)
        primal[product]! += (cells[at + part]! - cells[at + ANCHOR + part]!) ** 2;
      dual[product]! += (cells[at + VALUE]! - cells[at + ANCHOR + VALUE]!) ** 2;
    }
    const ratios = dual.map((moved, product) =>
      moved > 0 && primal[product]! > 0 ? Math.sqrt(moved / primal[product]!) : weight[product]!,
    );
    const floor = LEAST_WEIGHT * sum(ratios);
    for (let product = 0; product < products; product++) {
      const change = Math.sqrt(Math.max(ratios[product]!, floor * share[product]!) / weight[product]!);
      weight[product]! *= Math.max(1 / LARGEST_CHANGE, Math.min(LARGEST_CHANGE, change));
    }
  }
}

function within(value: number, most: number): number {
  return positive(value) - positive(value - most);
}
