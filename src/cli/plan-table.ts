import { grouped } from '../input/limits';
import { fromThousandths, toThousandths } from '../input/quantities';
import type { Plan, ProductDay } from '../solver/plan.schema';
import { printable, textTable } from './text-table';

const PRODUCTS_LISTED = 30;
const REASONS_LISTED = 3;
const WARNINGS_LISTED = 20;
const FLOWS = ['produced', 'delivered', 'unmet', 'toOutlets'] as const;
const FLOW_TITLES = ['Produced', 'Delivered', 'Unmet', 'To outlets'];
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** A plan for people: its days with their reasons, its products, and its warnings. Ends with a line break. */
export function planTable(plan: Plan, { timeUnit }: { timeUnit?: string } = {}): string {
  const parts = [headline(plan, timeUnit), daysTable(plan), productsTable(plan), warningLines(plan)];
  return `${parts.filter((part) => part !== '').join('\n\n')}\n`;
}

function headline({ status, totalRunTime, totalDelivered, totalUnmet, bounds }: Plan, timeUnit?: string): string {
  const time = (value: number): string => printable(`${grouped(value)} ${timeUnit ?? ''}`.trim());
  const totals = `run time ${time(totalRunTime)}, ${grouped(totalDelivered)} delivered, ${grouped(totalUnmet)} unmet.`;
  if (status === 'optimal') return `Optimal plan: ${totals}`;
  return (
    `Best plan found within the time limit: ${totals}\n` +
    `Proven bounds: run time ${time(bounds.runTime)}, ${grouped(bounds.delivered)} delivered.`
  );
}

function daysTable({ days, totalRunTime }: Plan): string {
  if (days.length === 0) return '';
  const rows = days.flatMap(({ date, runTime, limitedBy, products }) => {
    const [reason = '', ...more] = firstOf(
      limitedBy.map(({ message }) => message),
      REASONS_LISTED,
    );
    const figures = [
      `${WEEKDAYS[new Date(date).getUTCDay()]} ${date}`,
      grouped(runTime),
      ...flows(products),
      sum(products, 'stock'),
    ];
    return [[...figures, reason], ...more.map((next) => [...figures.map(() => ''), next])];
  });
  const total = ['Total', grouped(totalRunTime), ...flows(days.flatMap(({ products }) => products))];
  return textTable([['Date', 'Run time', ...FLOW_TITLES, 'Stock', 'Why not longer'], ...rows, total], 'lrrrrrrl');
}

function productsTable({ days }: Plan): string {
  const last = days.at(-1)?.products;
  if (!last) return '';
  const rows = last
    .slice(0, PRODUCTS_LISTED)
    .map(({ id, stock }, at) => [id, ...flows(days.map(({ products }) => products[at]!)), grouped(stock)]);
  const table = textTable([['Product', ...FLOW_TITLES, 'Final stock'], ...rows], 'lrrrrr');
  const more = last.length - rows.length;
  return more > 0 ? `${table}\nand ${grouped(more)} more products` : table;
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

function flows(rows: ProductDay[]): string[] {
  return FLOWS.map((flow) => sum(rows, flow));
}

function sum(rows: ProductDay[], field: Exclude<keyof ProductDay, 'id'>): string {
  return grouped(fromThousandths(rows.reduce((total, row) => total + toThousandths(row[field] ?? 0), 0)));
}
