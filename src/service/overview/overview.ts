import { addDays, daysBetween } from '../../input/dates';
import { totalOf } from '../../input/quantities';
import { dateIn, firstOpenDayOf } from '../../ledger/line/line-time';
import type { LineBrief } from './line-briefs';
import { concernSchema, type Concern, type LineOverview, type Overview, type OverviewQuery } from './overview.schema';

const DAYS_OF_DEMAND_EXPECTED = 3;
/** So that a weekend without reports is no concern. */
const DAYS_LEFT_OPEN = 3;

/** Line 2 comes before line 10. */
const naturally = new Intl.Collator('en', { numeric: true }).compare;

function overviewOf(line: LineBrief, dateNow: string): LineOverview {
  const { id, name, timeUnit, timeZone, state, lastClosedDay, demandUntil, plan } = line;
  const today = line.today !== null && line.today > dateNow ? line.today : dateNow;
  const firstOpenDay = firstOpenDayOf(line.startDate ?? today, lastClosedDay);
  const demandExpectedUntil = addDays(firstOpenDay, Math.min(DAYS_OF_DEMAND_EXPECTED, line.horizonDays) - 1);
  const holds: Record<Concern, boolean> = {
    failed: state === 'failed',
    short: Boolean(plan?.unmet),
    'demand-ends': demandUntil === null || demandUntil < demandExpectedUntil,
    'not-closed': daysBetween(firstOpenDayOf(line.firstDay, lastClosedDay), today) > DAYS_LEFT_OPEN,
    warnings: line.warning !== undefined,
  };
  const concerns = line.archived ? [] : concernSchema.options.filter((concern) => holds[concern]);
  const remark = line.failure ?? line.warning;
  return { id, name, timeUnit, timeZone, state, concerns, remark, firstOpenDay, lastClosedDay, demandUntil, plan };
}

type Key = (line: LineOverview) => number | string | null | undefined;

const met: Key = ({ plan }) => plan && (plan.unmet > 0 ? plan.delivered / (plan.delivered + plan.unmet) : 1);
const firstShortage: Key = ({ plan }) => plan?.firstShortage;
const label: Key = ({ id, name }) => name || id;

const ORDERS: Record<OverviewQuery['sort'], Key[]> = {
  worst: [
    ({ concerns: [gravest] }) => (gravest ? concernSchema.options.indexOf(gravest) : Infinity),
    met,
    firstShortage,
  ],
  name: [label],
  firstShortage: [firstShortage],
  met: [met],
  unmet: [({ plan }) => plan?.unmet],
  use: [({ plan }) => (plan?.availableTime ? plan.runTime / plan.availableTime : null)],
  demandUntil: [(line) => line.demandUntil],
  lastClosedDay: [(line) => line.lastClosedDay],
  plannedAt: [({ plan }) => plan?.createdAt],
};

function compareBy(key: Key, direction: number, one: LineOverview, other: LineOverview): number {
  const [a, b] = [key(one) ?? null, key(other) ?? null];
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return direction * (key === label ? naturally(String(a), String(b)) : a < b ? -1 : 1);
}

/** The lines that a query asks for, in its order. */
export function linesFor(briefs: readonly LineBrief[], query: OverviewQuery, now: Date): LineOverview[] {
  const { search = '', only, archived, sort, descending } = query;
  const words = search.toLowerCase().split(/\s+/);
  const dates = new Map([...new Set(briefs.map(({ timeZone }) => timeZone))].map((zone) => [zone, dateIn(zone, now)]));
  return briefs
    .filter((line) => line.archived === archived)
    .filter(({ id, name = '' }) => words.every((word) => `${id} ${name}`.toLowerCase().includes(word)))
    .map((line) => overviewOf(line, dates.get(line.timeZone)!))
    .filter(({ concerns }) => !only || (only === 'attention' ? concerns.length > 0 : concerns.includes(only)))
    .sort(
      (one, other) =>
        ORDERS[sort].reduce((order, key) => order || compareBy(key, descending ? -1 : 1, one, other), 0) ||
        compareBy(label, 1, one, other) ||
        (one.id < other.id ? -1 : 1),
    );
}

export function totalsOf(lines: readonly LineOverview[]): Overview['totals'] {
  const plans = lines.flatMap(({ plan }) => plan ?? []);
  return {
    lines: lines.length,
    needAttention: lines.filter(({ concerns }) => concerns.length > 0).length,
    short: plans.filter(({ unmet }) => unmet > 0).length,
    delivered: totalOf(plans, 'delivered'),
    unmet: totalOf(plans, 'unmet'),
    firstShortage: plans.flatMap((plan) => plan.firstShortage ?? []).sort()[0] ?? null,
  };
}
