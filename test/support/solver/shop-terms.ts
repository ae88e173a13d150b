import type { Batch, Costs, Run, ShopDay, ShopProblem, ShopProduct } from '../../../src/model/shop.schema';

// The shop as the tests read it. It shares no code with src, so that the two cannot be wrong in the same way.

export const milli = (quantity = 0): number => Math.round(quantity * 1000);
export const total = (values: number[]): number => values.reduce((a, b) => a + b, 0);
export const own = (record: Record<string, number> | undefined, id: string): number | undefined =>
  record && Object.hasOwn(record, id) ? record[id] : undefined;
const dayNumber = (date: string): number => Date.parse(date) / 86_400_000;

/** A problem with no batches has one, whose id is empty. */
export function batchesIn({ batches, products, minRunTime = 0 }: ShopProblem): Required<Batch>[] {
  const rates = Object.fromEntries(products.map(({ id, rate = 0 }) => [id, rate]));
  const defaults = { machine: '', changeoverTime: 0, minRunTime, mounted: false };
  return (batches ?? [{ id: '', rates, mounted: true }]).map((batch) => ({ ...defaults, ...batch }));
}

export const machinesIn = (problem: ShopProblem): string[] => [...new Set(batchesIn(problem).map((b) => b.machine))];
export const hoursOn = (day: ShopDay, machine: string): number => own(day.machineTime, machine) ?? day.maxRunTime;
export const pinsOn = ({ fixedRuns, fixedRunTime }: ShopDay): Run[] =>
  fixedRuns ?? (fixedRunTime == null ? [] : [{ batchId: '', runTime: fixedRunTime }]);
export const costFirst = ({ objective, batches }: ShopProblem): boolean =>
  objective ? objective === 'demand' : batches !== undefined;

export function costsIn({ products, costs = {} }: ShopProblem): Required<Costs> {
  const { late = products.some((each) => each.maxDelayDays || each.safetyStock) ? 0.02 : 0 } = costs;
  return { late, low: late / 2, stock: 0, changeover: 1, ...costs };
}

/** A product's orders in thousandths, oldest first, each with the days on which it can be delivered. */
export function ordersOf({ days }: ShopProblem, product: ShopProduct): { from: number; to: number; size: number }[] {
  const numbers = [...days.map(({ date }) => dayNumber(date)), dayNumber(days.at(-1)!.date) + 1];
  const order = (date: string, from: number, quantity?: number) => {
    const to = numbers.findLastIndex((day) => day <= dayNumber(date) + (product.maxDelayDays ?? 0));
    return { from, to: Math.max(0, to), size: milli(quantity) };
  };
  const backlog = (product.backlog ?? []).toSorted((a, b) => a.date.localeCompare(b.date));
  return [
    ...backlog.map(({ date, quantity }) => order(date, 0, quantity)),
    ...days.map(({ date, demand }, day) => order(date, day, own(demand, product.id))),
  ];
}

/** By day, in thousandths, the stock limits of each product and of all, raised to what standing idle leaves. */
export function stockLimitsIn(problem: ShopProblem): { each: number[]; all: number }[] {
  const idle = problem.products.map((product) => {
    const orders = ordersOf(problem, product);
    let stock = milli(product.openingStock);
    return problem.days.map(({ receipts }, day) => {
      stock += milli(own(receipts, product.id));
      for (const order of orders.filter(({ from, to }) => from <= day && day <= to)) {
        const given = Math.min(stock, order.size);
        [stock, order.size] = [stock - given, order.size - given];
      }
      return stock;
    });
  });
  return problem.days.map((_, day) => ({
    each: problem.products.map(({ stockLimit }, at) => Math.max(milli(stockLimit), idle[at]![day]!)),
    all: Math.max(milli(problem.stockLimit ?? Infinity), total(idle.map((stocks) => stocks[day]!))),
  }));
}

/** All orders by value: what a gap in cost is measured against. */
export function worthOf(problem: ShopProblem): number {
  const sizes = (product: ShopProduct): number[] => ordersOf(problem, product).map(({ size }) => size / 1000);
  return total(problem.products.map((product) => (product.value ?? 1) * total(sizes(product))));
}
