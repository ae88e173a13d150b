import { createHash } from 'node:crypto';
import { grouped } from '../../input/limits';
import { quantityOf } from '../../input/quantities';
import type { Plan, Warning } from '../../model/plan.schema';
import type { DayDemand } from '../facts/day-demand';
import type { DayRuns, Pin } from '../facts/pin.schema';
import type { LineSettings } from '../line/settings.schema';
import { settingsAt } from '../past/position';
import type { Morning } from '../past/settle';
import { holdDay, runsOf, type PlannedDay } from './held-runs';
import { lineProblem, type LineProblem } from './line-problem';
import { midnightWarnings, pastWarnings, unknownProductWarnings, type Misdated } from './warnings';

/** All that a line's plan depends on. The lists cover the horizon from that morning. */
export interface LineFacts {
  settings: LineSettings;
  morning: Morning;
  demand: DayDemand[];
  pins: Pin[];
  planned: PlannedDay[];
  misdated: Misdated[];
}

export interface PosedProblem extends LineProblem {
  pinnedDates: string[];
  frozenDates: string[];
  /** For each of the first `frozenDays`, what it is frozen at. Undefined where this plan decides that. */
  frozen: (DayRuns | undefined)[];
  /** A day is planned afresh, so the plan may change though its inputs have not. */
  thaws: boolean;
  /** About the line's facts. The solver adds its own. */
  warnings: Warning[];
  /** Equal for equal inputs. The runs carried over from the last plan are not inputs. */
  inputsDigest: string;
}

/** The problem that a line poses now. There is none while it has nothing to deliver within its horizon. */
export function poseProblem({
  settings,
  morning,
  demand,
  pins,
  planned,
  misdated,
}: LineFacts): PosedProblem | undefined {
  const posed = lineProblem(settingsAt(morning.position, settings), morning.date, demand);
  if (!posed) return undefined;

  const { problem, unknownDemand } = posed;
  const { days, ...plant } = problem;
  const digest = createHash('sha256').update(JSON.stringify([plant, unknownDemand, settings.frozenDays]));
  const held = days.map((day, index) => {
    const pin = pins.find(({ date }) => date === day.date);
    const { date, maxRunTime, outletsOpen, demand: wanted, ...more } = day;
    const quantities = problem.products.map(({ id }) => quantityOf(wanted, id) ?? 0);
    digest.update(JSON.stringify([date, maxRunTime, outletsOpen, pin?.runs ?? pin?.runTime, quantities]));
    if (Object.keys(more).length > 0) digest.update(JSON.stringify(more));
    const last = planned.find((other) => other.date === date);
    return holdDay(day, problem.batches, { pin, last, freezes: index < settings.frozenDays });
  });

  const warnings = [
    ...unknownProductWarnings(posed.unknownReceipts ?? [], 'receipt'),
    ...pastWarnings(morning.position, settings, morning.date),
    ...midnightWarnings(misdated, settings),
    ...held.flatMap((day) => day.warnings),
  ];
  if (warnings.length > 0) digest.update(JSON.stringify(warnings));
  const heldBy = (by: 'pin' | 'frozen'): string[] =>
    days.filter((_, at) => held[at]!.by === by).map(({ date }) => date);
  return {
    problem,
    unknownDemand,
    pinnedDates: heldBy('pin'),
    frozenDates: heldBy('frozen'),
    frozen: held.slice(0, settings.frozenDays).map(({ frozen }) => frozen),
    thaws: planned.some(({ thawed }) => thawed),
    warnings: [...unknownProductWarnings(unknownDemand), ...warnings],
    inputsDigest: digest.digest('base64'),
  };
}

/** The solver's plan as the line publishes it: with the line's warnings, and with frozen days not called pinned. */
export function linePlan({ frozenDates, frozen, warnings }: PosedProblem, plan: Plan): Plan {
  const frozenAt = (date: string | undefined): number | undefined => {
    const index = plan.days.findIndex((day) => day.date === date);
    return frozenDates.includes(date ?? '') ? frozen[index]!.runTime : undefined;
  };
  const reworded = plan.warnings.map((warning) => {
    const runTime = warning.code === 'pin-reduced' ? frozenAt(warning.date) : undefined;
    if (runTime === undefined) return warning;
    const runs = plan.days.find(({ date }) => date === warning.date)!.runTime;
    const message = `${warning.date} is frozen at ${grouped(runTime)}, which does not fit: it runs ${grouped(runs)} until that fits again`;
    return { ...warning, message };
  });
  const days = plan.days.map((day) => {
    const runTime = frozenAt(day.date);
    if (runTime === undefined) return day;
    const message = `The day is frozen at ${grouped(runTime)}`;
    return {
      ...day,
      limitedBy: day.limitedBy.map((reason) => (reason.code === 'pin' ? { ...reason, message } : reason)),
    };
  });
  return { ...plan, warnings: [...reworded, ...warnings], days };
}

/** What the books keep of a plan that is published. */
export function plannedDays({ frozen }: PosedProblem, plan: Plan): PlannedDay[] {
  return plan.days.map((day, index) => ({
    date: day.date,
    ...runsOf(day),
    frozen: index < frozen.length ? (frozen[index] ?? runsOf(day)) : null,
  }));
}
