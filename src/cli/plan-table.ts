import { grouped } from '../input/limits';
import { fromThousandths, toThousandths } from '../input/quantities';
import type { Plan, PlanDay, ProductDay, Shortage } from '../model/plan.schema';
import { printable, textTable } from './text-table';

type Field = Exclude<keyof ProductDay, 'id'>;

interface PlanContext {
  timeUnit?: string;
  batches?: readonly { id: string; machine?: string }[];
}

const PRODUCTS_LISTED = 30;
const REASONS_LISTED = 3;
const SHORTAGES_LISTED = 15;
const WARNINGS_LISTED = 20;
const TITLES = {
  produced: 'Produced',
  received: 'Received',
  delivered: 'Delivered',
  unmet: 'Unmet',
  toOutlets: 'To outlets',
  stock: 'Stock',
  backlog: 'Backlog',
};
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** A plan for people: its days with their reasons, its runs, products and shortages, and its warnings. Ends with a line break. */
export function planTable(plan: Plan, { timeUnit, batches = [] }: PlanContext = {}): string {
  const parts = [
    headline(plan, timeUnit),
    daysTable(plan),
    runsTable(plan, batches),
    productsTable(plan),
    shortagesTable(plan),
    warningLines(plan),
  ];
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}

function headline(plan: Plan, timeUnit?: string): string {
  const { status, totalRunTime, totalDelivered, totalUnmet, totalCost = totalUnmet, bounds } = plan;
  const time = (value: number): string => printable(`${grouped(value)} ${timeUnit ?? ''}`.trim());
  const hasCost = totalCost !== totalUnmet || plan.days.some(({ runs }) => runs);
  const waiting = sum(plan.days.at(-1)?.products ?? [], 'backlog');
  const more = `${waiting === '0' ? '' : `, ${waiting} still waiting`}${hasCost ? `, cost ${grouped(totalCost)}` : ''}`;
  const totals = `run time ${time(totalRunTime)}, ${grouped(totalDelivered)} delivered, ${grouped(totalUnmet)} unmet${more}.`;
  if (status === 'optimal') return `Optimal plan: ${totals}`;
  if (hasCost)
    return `Best plan found: ${totals}\nProven bounds: run time ${time(bounds.runTime)}, cost ${grouped(bounds.cost ?? 0)}.`;
  return (
    `Best plan found within the time limit: ${totals}\n` +
    `Proven bounds: run time ${time(bounds.runTime)}, ${grouped(bounds.delivered)} delivered.`
  );
}

function daysTable({ days, totalRunTime }: Plan): string {
  if (days.length === 0) return '';
  const { titles, flows, levels } = columnsOf(days);
  const rows = days.flatMap(({ date, runTime, limitedBy, products }) => {
    const [reason = '', ...more] = firstOf(
      limitedBy.map(({ message }) => message),
      REASONS_LISTED,
    );
    const figures = [dayTitle(date), grouped(runTime), ...[...flows, ...levels].map((field) => sum(products, field))];
    return [[...figures, reason], ...more.map((next) => [...figures.map(() => ''), next])];
  });
  const all = days.flatMap(({ products }) => products);
  const total = ['Total', grouped(totalRunTime), ...flows.map((field) => sum(all, field))];
  const header = ['Date', 'Run time', ...titles, ...levels.map((field) => TITLES[field]), 'Why not longer'];
  return textTable([header, ...rows, total], `l${'r'.repeat(header.length - 2)}l`);
}

function runsTable({ days }: Plan, batches: NonNullable<PlanContext['batches']>): string {
  const machines = new Map(batches.map(({ id, machine }) => [id, machine]));
  const named = batches.some(({ machine }) => machine);
  const rows = days.flatMap(({ date, runs = [] }) =>
    runs.map(({ batchId, runTime, changeover }, at) => [
      at ? '' : dayTitle(date),
      ...(named ? [machines.get(batchId) ?? ''] : []),
      batchId,
      grouped(runTime),
      changeover ? 'yes' : '',
    ]),
  );
  const header = ['Date', ...(named ? ['Machine'] : []), 'Batch', 'Run time', 'Changeover'];
  return rows.length === 0 ? '' : textTable([header, ...rows], named ? 'lllrl' : 'llrl');
}

function productsTable({ days }: Plan): string {
  const last = days.at(-1)?.products;
  if (!last) return '';
  const { titles, flows, levels } = columnsOf(days);
  const rows = last.slice(0, PRODUCTS_LISTED).map((row, at) => {
    const own = days.map(({ products }) => products[at]!);
    return [row.id, ...flows.map((field) => sum(own, field)), ...levels.map((field) => sum([row], field))];
  });
  const header = ['Product', ...titles, ...levels.map((field) => `Final ${field}`)];
  const table = textTable([header, ...rows], `l${'r'.repeat(header.length - 1)}`);
  const more = last.length - rows.length;
  return more > 0 ? `${table}\nand ${grouped(more)} more products` : table;
}

/** The largest shortages, in the order of their dates. */
function shortagesTable({ days }: Plan): string {
  const all = days.flatMap(({ date, shortages = [] }) =>
    shortages.map((shortage): [string, Shortage] => [date, shortage]),
  );
  const largest = new Set(all.toSorted(([, a], [, b]) => b.quantity - a.quantity).slice(0, SHORTAGES_LISTED));
  const rows = all
    .filter((entry) => largest.has(entry))
    .map(([date, { productId, quantity, message }]) => [dayTitle(date), productId, grouped(quantity), message]);
  if (rows.length === 0) return '';
  const table = textTable([['Date', 'Product', 'Short', 'Why'], ...rows], 'llrl');
  return all.length > rows.length ? `${table}\nand ${grouped(all.length - rows.length)} smaller shortages` : table;
}

/** Receipts and the backlog have a column only where there are any. */
function columnsOf(days: PlanDay[]): { titles: string[]; flows: Field[]; levels: Field[] } {
  const shown = (fields: Field[]): Field[] =>
    fields.filter((field) => days.some(({ products }) => products.some((row) => row[field] !== undefined)));
  const flows = shown(['produced', 'received', 'delivered', 'unmet', 'toOutlets']);
  return { titles: flows.map((field) => TITLES[field]), flows, levels: shown(['stock', 'backlog']) };
}

function dayTitle(date: string): string {
  return `${WEEKDAYS[new Date(date).getUTCDay()]} ${date}`;
}

function warningLines({ warnings }: Plan): string {
  return firstOf(
    warnings.map(({ message }) => `Warning: ${printable(message)}`),
    WARNINGS_LISTED,
  ).join('\n');
}

function firstOf(lines: string[], most: number): string[] {
  return lines.length > most ? [...lines.slice(0, most), `and ${grouped(lines.length - most)} more`] : lines;
}

function sum(rows: ProductDay[], field: Field): string {
  return grouped(fromThousandths(rows.reduce((total, row) => total + toThousandths(row[field] ?? 0), 0)));
}
