import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../input/input-error';
import { applyUpdate, emptyDay, forgotten, isEmpty, leavesNothing } from '../../ledger/facts/day-demand';
import type { Taken } from '../../ledger/facts/notes';
import type { Arrival } from '../../ledger/facts/revisions';
import type { DemandUpdate, Update } from '../../ledger/facts/update.schema';
import { lineDate } from '../../ledger/line/line-time';
import type { Statements } from '../../platform/database/statements';
import type { LineTerms } from '../lines/locked-lines';
import type { Origin } from '../lines/origin';
import { dayOfRow, readDemandRows, rowOfDay, type DemandRow } from './demand.repository';

/** After this much JSON, other requests get their turn. */
export const CHARACTERS_AT_A_STRETCH = 300_000;

export interface ReceivedUpdate {
  update: DemandUpdate;
  origin: Origin;
}

/** An update with its date as the line's, and what it did. */
export interface TakenUpdate extends Taken<DemandUpdate> {
  received: ReceivedUpdate;
  /** The line needs a new plan for it. */
  effective: boolean;
}

/** What some updates would make of the stored demand. Intake stores it; a dry run and a what-if only look at it. */
export interface DemandDraft {
  days: { before?: DemandRow; after: DemandRow }[];
  /** What is kept of the days that withdrawals have left nothing of. */
  emptied: DemandRow[];
  /** Days that were withdrawn, and are among `days` again. */
  returned: DemandRow[];
  /** In the order received. */
  taken: TakenUpdate[];
  refused: { received: ReceivedUpdate; error: InputError }[];
}

export interface Drafter {
  tx: Statements;
  lines: ReadonlyMap<string, LineTerms>;
  arrivalOf(origin: Origin): Arrival;
}

/** For a draft that is not stored. */
export function supposing(tx: Statements, lineId: string, terms: LineTerms): Drafter {
  return {
    tx,
    lines: new Map([[lineId, terms]]),
    arrivalOf: ({ receipt }) => ({ receipt, sentAt: receipt, replayed: false }),
  };
}

export async function draftDemand(drafter: Drafter, updates: readonly ReceivedUpdate[]): Promise<DemandDraft> {
  const facts = updates.map(({ update }) => ({
    ...update,
    ...lineDate(drafter.lines.get(update.lineId)!.settings, update.date),
  }));
  const byDay = new Map<string, number[]>();
  facts.forEach((fact, at) => byDay.get(keyOf(fact))?.push(at) ?? byDay.set(keyOf(fact), [at]));
  const wanted = [...byDay.values()].map(([first]) => facts[first!]!);
  const stored = new Map((await readDemandRows(drafter.tx, wanted)).map((row) => [keyOf(row), row]));

  const taken = new Array<TakenUpdate | undefined>(updates.length);
  const draft: Omit<DemandDraft, 'taken'> = { days: [], emptied: [], returned: [], refused: [] };
  let stretch = 0;
  // A day at a time: holding a whole batch of them unpacked costs more in garbage collection than the work itself.
  for (const [key, places] of byDay) {
    const row = stored.get(key);
    const before = row?.withdrawn ? undefined : row;
    let day = !row ? emptyDay() : before ? dayOfRow(row) : forgotten(dayOfRow(row));
    const { lineId, date } = facts[places[0]!]!;
    let exists = before !== undefined;
    for (const at of places) {
      const [fact, received]: [DemandUpdate & Update, ReceivedUpdate] = [facts[at]!, updates[at]!];
      const { writtenDate } = day;
      try {
        const effect = applyUpdate(day, fact, drafter.arrivalOf(received.origin), drafter.lines.get(lineId)!.ids);
        const staysWithdrawn: boolean = !exists && (effect.stale || effect.outranked.length > 0) && isEmpty(day);
        const gone: boolean = staysWithdrawn || leavesNothing(fact, day);
        if (gone) day = forgotten(day);
        // A first update extends the plan to its date even if it holds no quantity.
        const effective = (!exists && !gone) || effect.changed.length > 0 || day.writtenDate !== writtenDate;
        taken[at] = { fact, effect, received, effective };
        exists = !gone;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        draft.refused.push({ received, error });
      }
    }
    if (!places.some((at) => taken[at])) continue;
    const after = rowOfDay(lineId, date, day);
    if (exists) draft.days.push({ before, after });
    else draft.emptied.push(after);
    if (exists && row?.withdrawn) draft.returned.push(after);
    if ((stretch += after.demand.length) > CHARACTERS_AT_A_STRETCH) stretch = await breathe(0);
  }
  return { ...draft, taken: taken.filter((one) => one !== undefined) };
}

/** A request is stored whole or not at all. */
export function allOrNothing(draft: DemandDraft): DemandDraft {
  if (draft.refused[0]) throw draft.refused[0].error;
  return draft;
}

export function datesChangedBy({ taken }: DemandDraft): string[] {
  return [...new Set(taken.filter(({ effective }) => effective).map(({ fact }) => fact.date))].sort();
}

function keyOf({ lineId, date }: { lineId: string; date: string }): string {
  return `${lineId} ${date}`;
}
