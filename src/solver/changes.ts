import { daysBetween } from '../input/dates';
import { LIMITS } from '../input/limits';
import { roundQuantity } from '../input/quantities';
import { dayLength } from '../input/time-unit';
import { hoursOf, machineOf } from '../model/defaults';
import type { Plan, PlanDay } from '../model/plan.schema';
import { batchesOf } from '../model/shop';
import type { ShopProblem } from '../model/shop.schema';
import type { ShopSuggestion } from './advice.schema';

export type Change = ShopSuggestion['change'];

/** A limit is raised by about this share, so that the gains of different changes can be compared. */
const RAISE = 0.1;
const PRODUCTS_TRIED = 8;
const DAYS_TRIED = 7;

/** The changes worth a solve, with the likeliest of each kind first. */
export function candidateChanges(problem: ShopProblem, plan: Plan, timeUnit = ''): Change[] {
  const rates = new Map<string, number>();
  for (const batch of batchesOf(problem))
    for (const [id, rate] of Object.entries(batch.rates)) rates.set(id, Math.max(rate, rates.get(id) ?? 0));
  const totalRate = [...rates.values()].reduce((total, rate) => total + rate, 0);
  const limits = (owner: Pick<ShopProblem, 'stockLimit' | 'outletLimit'>, rate: number, productId?: string): Change[] =>
    (['stockLimit', 'outletLimit'] as const).flatMap((field) => {
      const from = owner[field];
      if (from == null) return [];
      return [{ field, ...(productId !== undefined && { productId }), from, to: raised(from, rate, LIMITS.quantity) }];
    });
  const pins = problem.days.flatMap(({ date, fixedRunTime, fixedRuns }): Change[] => {
    if (fixedRunTime != null) return [{ field: 'fixedRunTime', date, from: fixedRunTime, to: null }];
    const from = fixedRuns?.reduce((total, { runTime }) => total + runTime, 0);
    return fixedRuns?.length ? [{ field: 'fixedRuns', date, from: from!, to: null }] : [];
  });
  const closed = problem.days
    .filter(({ outletsOpen }) => outletsOpen === false)
    .map(({ date }): Change => ({ field: 'outletsOpen', date, from: false, to: true }));
  const products = fullestProducts(problem, plan).flatMap((each) => limits(each, rates.get(each.id) ?? 0, each.id));
  const others = [
    pins,
    longerDays(problem, plan, timeUnit),
    closed,
    quickerChangeovers(problem, plan),
    shorterRuns(problem),
  ];
  const kinds = [limits(problem, totalRate), products, ...others.map((kind) => kind.slice(0, DAYS_TRIED))];
  return kinds
    .flatMap((kind) => kind.map((change, place) => ({ change, place })))
    .sort((a, b) => a.place - b.place)
    .map(({ change }) => change)
    .filter(({ from, to }) => from !== to);
}

export function withChange<Given extends ShopProblem>(problem: Given, change: Change): Given {
  const { field, productId, batchId, machine, date, to } = change;
  const edit = { [field]: to };
  const edited = <Item extends { id: string }>(items: Item[], id: string): Item[] =>
    items.map((item) => (item.id === id ? { ...item, ...edit } : item));
  if (date !== undefined) {
    const days = problem.days.map((day) => {
      if (day.date !== date) return day;
      return machine === undefined
        ? { ...day, ...edit }
        : { ...day, machineTime: { ...day.machineTime, [machine]: to } };
    });
    return { ...problem, days };
  }
  if (batchId !== undefined) return { ...problem, batches: edited(problem.batches!, batchId) };
  return productId === undefined
    ? { ...problem, ...edit }
    : { ...problem, products: edited(problem.products, productId) };
}

/** More time for the machines' full days, those first that nothing else stops and that lose the most. */
function longerDays(problem: ShopProblem, plan: Plan, timeUnit: string): Change[] {
  const batches = new Map(batchesOf(problem).map((batch) => [batch.id, batch]));
  const machines = [...new Set([...batches.values()].map(machineOf))];
  const length = dayLength(timeUnit) ?? Infinity;
  const typical = Math.max(...problem.days.map(({ maxRunTime }) => maxRunTime));
  const full = problem.days.flatMap((day, at) => {
    const [{ date, fixedRunTime, fixedRuns }, planned] = [day, plan.days[at]!];
    const next = problem.days[at + 1] ?? problem.days[at - 1];
    const period = next ? Math.abs(daysBetween(date, next.date)) : Infinity;
    const runs = planned.runs ?? [{ batchId: '', runTime: planned.runTime, changeover: false }];
    return machines.flatMap((machine) => {
      const isOwn = ({ batchId }: { batchId: string }): boolean => machineOf(batches.get(batchId)!) === machine;
      const times = runs
        .filter(isOwn)
        .map((run) => run.runTime + (run.changeover ? (batches.get(run.batchId)!.changeoverTime ?? 0) : 0));
      const from = hoursOf(day, machine);
      if (times.reduce((a, b) => a + b, 0) < from || (fixedRunTime ?? Infinity) <= from || fixedRuns?.some(isOwn))
        return [];
      // Hours above a day's length are those of a longer period.
      const most = Math.max(from, Math.min(LIMITS.runTime, length * (from > length ? period : 1)));
      const to = raised(from, from ? 1 : Math.max(typical * RAISE, problem.minRunTime ?? 0), most);
      const isApart = machine !== '' && (machines.length > 1 || day.machineTime !== undefined);
      const change: Change = isApart
        ? { field: 'machineTime', machine, date, from, to }
        : { field: 'maxRunTime', date, from, to };
      return to > from ? [{ change, stops: planned.limitedBy.length, unmet: unmetOn(planned) }] : [];
    });
  });
  return full.sort((a, b) => a.stops - b.stops || b.unmet - a.unmet).map(({ change }) => change);
}

/** Halves the changeovers that take the most time in all. */
function quickerChangeovers({ batches = [] }: ShopProblem, plan: Plan): Change[] {
  const changes = plan.days.flatMap(({ runs = [] }) => runs.filter(({ changeover }) => changeover));
  return batches
    .map(({ id, changeoverTime: from = 0 }) => ({
      id,
      from,
      lost: from * changes.filter((run) => run.batchId === id).length,
    }))
    .filter(({ lost }) => lost > 0)
    .sort((a, b) => b.lost - a.lost)
    .map(({ id, from }) => ({ field: 'changeoverTime', batchId: id, from, to: Math.floor(from / 2) }));
}

/** Halves the minimum runs, the longest first. */
function shorterRuns({ minRunTime, batches = [] }: ShopProblem): Change[] {
  return [{ minRunTime, id: undefined }, ...batches]
    .flatMap(({ id, minRunTime: from = 0 }): Change[] =>
      from > 1
        ? [{ field: 'minRunTime', ...(id !== undefined && { batchId: id }), from, to: Math.floor(from / 2) }]
        : [],
    )
    .sort((a, b) => Number(b.from) - Number(a.from));
}

/** By a round amount, and by no less than `least`: room for less than one unit of run time seldom gains. */
function raised(from: number, least: number, limit: number): number {
  const amount = Math.max(from * RAISE, least, 1);
  const digit = 10 ** Math.floor(Math.log10(amount));
  return Math.min(limit, roundQuantity(from + Math.ceil(amount / digit) * digit));
}

/** First the products that stop the most days, then those that are most often at a limit of their own. */
function fullestProducts({ products }: ShopProblem, plan: Plan): ShopProblem['products'] {
  const stops = new Map<string | undefined, number>();
  for (const { productId } of plan.days.flatMap((day) => day.limitedBy))
    stops.set(productId, (stops.get(productId) ?? 0) + 1);
  return products
    .map((product, at) => {
      const rows = plan.days.map((day) => day.products[at]!);
      const full = rows.filter((row) => row.stock >= product.stockLimit || row.toOutlets >= product.outletLimit);
      return { product, stops: stops.get(product.id) ?? 0, full: full.length };
    })
    .sort((a, b) => b.stops - a.stops || b.full - a.full)
    .slice(0, PRODUCTS_TRIED)
    .map(({ product }) => product);
}

function unmetOn(day: PlanDay): number {
  return day.products.reduce((total, { unmet }) => total + unmet, 0);
}
