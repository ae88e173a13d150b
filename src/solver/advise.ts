import { grouped } from '../input/limits';
import { roundQuantity } from '../input/quantities';
import { costTolerance } from '../model/cost';
import { objectiveOf } from '../model/defaults';
import type { Plan } from '../model/plan.schema';
import type { Problem } from '../model/problem.schema';
import type { ShopProblem } from '../model/shop.schema';
import type { Advice, ShopAdvice, ShopSuggestion } from './advice.schema';
import { candidateChanges, withChange, type Change } from './changes';
import { timeLimitMs, type AdviseOptions } from './options';
import { isPlain, parseProblem } from './problem-kind';
import { solve } from './solve';
import { dayName } from './wording';

type Gain = ShopSuggestion['gain'];

const SUGGESTIONS = 10;
/** The first solve may take this share of the time, so that some is left for the changes. */
const FIRST_SHARE = 0.4;
/** A shop's search may take all the time that it gets, so a change is sure of no more than this share. */
const SHOP_CHANGE_SHARE = 0.05;

/** Ranks the single changes of a limit that gain most. Each is solved again, starting from the plan without it. */
export function advise(problem: Problem, options?: AdviseOptions): Promise<Advice>;
export function advise(problem: ShopProblem, options?: AdviseOptions): Promise<ShopAdvice>;
export async function advise(problem: ShopProblem, options: AdviseOptions = {}): Promise<ShopAdvice> {
  const limit = timeLimitMs(options.timeLimitSeconds);
  const started = performance.now();
  const given = parseProblem(problem);
  const isShop = !isPlain(given);
  const plan = await solve(given, { timeLimitSeconds: (limit * FIRST_SHARE) / 1000 });
  const neededMs = Math.min(performance.now() - started, isShop ? limit * SHOP_CHANGE_SHARE : Infinity);
  const base = preferring(given, plan);
  // A shop's bounds are too far from its plan to show any gain.
  const estimated = isShop && plan.status !== 'optimal';
  const rank = ({ runTime, delivered, cost = delivered }: Gain): [number, number] =>
    objectiveOf(base) === 'demand' ? [cost, runTime] : [runTime, cost];
  const isBetter = (after: Plan, before: Plan): boolean => {
    const [first, second] = rank(gainOver(before, after, isShop));
    return (first || second) > 0;
  };

  const changes = candidateChanges(base, plan, options.timeUnit);
  const suggestions: ShopSuggestion[] = [];
  let tried = 0;
  for (const change of changes) {
    const leftMs = started + limit - performance.now();
    if (leftMs < Math.min(neededMs, limit / 10)) break;
    const shareMs = Math.min(leftMs, Math.max(neededMs, (2 * leftMs) / (changes.length - tried++)));
    const timeLimitSeconds = shareMs / (estimated ? 2000 : 1000);
    const changed = await solve(withChange(base, change), { timeLimitSeconds });
    let before = isShop ? plan : atBounds(plan);
    if (estimated && isBetter(changed, before)) {
      // What the new plan's runs gain even without the change is the search's doing.
      const control = await solve(preferring(given, changed), { timeLimitSeconds });
      if (isBetter(control, plan)) before = control;
    }
    if (!isBetter(changed, before)) continue;
    const gain = gainOver(before, changed, isShop);
    const message = `${describeChange(change, options.timeUnit)}: ${estimated ? 'about ' : ''}${describeGain(gain, options.timeUnit)}`;
    const proven = plan.status === 'optimal' && changed.status === 'optimal';
    suggestions.push({ message, change, gain, proven, ...(estimated && { estimated }) });
  }
  suggestions.sort((a, b) => rank(b.gain)[0] - rank(a.gain)[0] || rank(b.gain)[1] - rank(a.gain)[1]);
  return { suggestions: suggestions.slice(0, SUGGESTIONS), complete: tried === changes.length };
}

function preferring(problem: ShopProblem, plan: Plan): ShopProblem {
  const days = problem.days.map((day, at) => {
    const { runTime, runs } = plan.days[at]!;
    if (!runs) return { ...day, preferredRunTime: runTime };
    return { ...day, preferredRuns: runs.map(({ batchId, runTime }) => ({ batchId, runTime })) };
  });
  return { ...problem, days };
}

/** Gains count from here, so that what an unproven plan still lacks is not taken for a gain of the change. */
function atBounds(plan: Plan): Plan {
  return { ...plan, totalRunTime: plan.bounds.runTime, totalDelivered: plan.bounds.delivered };
}

function gainOver(before: Plan, after: Plan, withCost: boolean): Gain {
  const saved = before.totalCost! - after.totalCost!;
  return {
    runTime: after.totalRunTime - before.totalRunTime,
    delivered: roundQuantity(after.totalDelivered - before.totalDelivered),
    ...(withCost && { cost: Math.abs(saved) <= costTolerance(before.totalCost!) ? 0 : roundQuantity(saved) }),
  };
}

function describeChange({ field, productId, batchId, machine, date, from, to }: Change, timeUnit?: string): string {
  const more = roundQuantity(Number(to) - Number(from));
  const day = date === undefined ? '' : dayName(date);
  const shorter = `of ${`${grouped(Number(to))} ${timeUnit ?? ''}`.trim()}, not ${grouped(Number(from))}`;
  if (field === 'fixedRunTime' || field === 'fixedRuns') return `No pin on ${day}`;
  if (field === 'outletsOpen') return `Outlets open on ${day}`;
  if (field === 'maxRunTime') return `${moreTime(more, timeUnit)} allowed on ${day}`;
  if (field === 'machineTime') return `${moreTime(more, timeUnit)} allowed for ${machine} on ${day}`;
  if (field === 'changeoverTime') return `For ${batchId}, a changeover ${shorter}`;
  if (field === 'minRunTime') return `${batchId === undefined ? 'A' : `For ${batchId}, a`} minimum run ${shorter}`;
  const room = field === 'stockLimit' ? 'stock' : 'outlet room';
  return `${grouped(more)} more ${room} for ${productId ?? 'all products together'}`;
}

function describeGain({ runTime, delivered, cost }: Gain, timeUnit?: string): string {
  const parts = [
    // A cost that is only the lost orders would say the same twice.
    cost && cost !== delivered && `${moreOrLess(-cost)} cost`,
    runTime && moreTime(runTime, timeUnit),
    delivered && `${moreOrLess(delivered)} delivered`,
  ];
  return parts.filter(Boolean).join(', ');
}

function moreTime(amount: number, timeUnit?: string): string {
  if (!timeUnit) return `${moreOrLess(amount)} run time`;
  return `${grouped(Math.abs(amount))} ${timeUnit} ${amount > 0 ? 'more' : 'less'} run time`;
}

function moreOrLess(amount: number): string {
  return `${grouped(Math.abs(amount))} ${amount > 0 ? 'more' : 'less'}`;
}
