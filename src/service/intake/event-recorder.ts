import { InputError } from '../../input/input-error';
import type { Statements } from '../../platform/database/statements';
import type { ReceivedUpdate } from '../demand/demand-draft';
import type { DemandService } from '../demand/demand.service';
import { claimEvents, releaseEvents, REUSED_ID } from '../lines/applied-events';
import type { Change } from '../lines/change';
import type { Origin } from '../lines/origin';
import { ReportDraft } from '../reports/report-draft';
import { storeDeadLetters, type Refused } from './dead-letters.repository';
import type { Delivery } from './delivery';
import type { PlantEvent } from './event-reader';

export interface Reading {
  delivery: Delivery;
  event: PlantEvent | InputError;
}

/** What is in neither list was a duplicate. */
export interface Outcome {
  taken: { delivery: Delivery; stale: boolean }[];
  refused: Refused[];
}

interface Entry {
  delivery: Delivery;
  event: PlantEvent;
  /** Until some part of it is found not to be. */
  stale: boolean;
  error?: InputError;
}

/** Enters a batch of events in their lines' books, and the ones that are refused among the dead letters. */
export class EventRecorder {
  constructor(private readonly demand: DemandService) {}

  async record(change: Change<Statements>, readings: Reading[]): Promise<Outcome> {
    await change.lock([
      ...new Set(readings.flatMap(({ event }) => (event instanceof InputError ? [] : event.lineIds))),
    ]);
    const refused: Refused[] = [];
    const addressed: Entry[] = [];
    for (const { delivery, event } of readings) {
      const reason = event instanceof InputError ? event.message : whyNotItsLines(change, event);
      if (reason !== undefined) refused.push({ delivery, reason });
      else addressed.push({ delivery, event: event as PlantEvent, stale: partsOf(event as PlantEvent) > 0 });
    }

    const claims = addressed.map(({ event: { identity, fingerprint, lineIds } }) => ({
      identity,
      fingerprint,
      lineId: lineIds[0],
    }));
    const verdicts = await claimEvents(change, claims);
    addressed.forEach(
      ({ delivery }, at) => verdicts[at] === 'reused' && refused.push({ delivery, reason: `id: ${REUSED_ID}` }),
    );
    const fresh = addressed.filter((_, at) => verdicts[at] === 'new');
    await this.recordReports(change, fresh);
    await this.recordDemand(change, fresh);

    const failed = fresh.filter(({ error }) => error);
    await releaseEvents(
      change.tx,
      failed.map(({ event }) => event.identity),
    );
    for (const { delivery, error } of failed) refused.push({ delivery, reason: error!.message });
    if (refused.length > 0)
      await storeDeadLetters(
        change.tx,
        refused.sort((one, other) => one.delivery.receipt - other.delivery.receipt),
      );
    return { taken: fresh.filter(({ error }) => !error), refused };
  }

  private async recordReports(change: Change<Statements>, entries: Entry[]): Promise<void> {
    const draft = new ReportDraft(change);
    for (const entry of entries) {
      const { withdrawnReports, reports } = entry.event;
      for (const { lineId, date } of withdrawnReports) {
        await draft.delete(lineId, date, originOf(entry));
        entry.stale = false;
      }
      try {
        for (const report of reports)
          if (!(await draft.record(report, originOf(entry))).effect.stale) entry.stale = false;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refuse(entry, error);
      }
    }
    await draft.store();
  }

  private async recordDemand(change: Change<Statements>, entries: Entry[]): Promise<void> {
    const senders = new Map<ReceivedUpdate, Entry>();
    for (const entry of entries)
      for (const update of entry.event.updates) senders.set({ update, origin: originOf(entry) }, entry);
    if (senders.size === 0) return;
    const { taken, refused } = await this.demand.record(change, [...senders.keys()]);
    for (const { received, effect } of taken) senders.get(received)!.stale &&= effect.stale;
    for (const { received, error } of refused) refuse(senders.get(received)!, error);
  }
}

/** An event of one part has written nothing, so the batch goes on. One of several has to take the transaction with it. */
function refuse(entry: Entry, error: InputError): void {
  if (partsOf(entry.event) > 1) throw error;
  entry.error = error;
}

function partsOf({ updates, withdrawnReports, reports }: PlantEvent): number {
  return updates.length + withdrawnReports.length + reports.length;
}

function originOf({ event, delivery }: Entry): Origin {
  // Kafka gives -1 for a message with no timestamp.
  const sentMs = Number(delivery.message.timestamp);
  return { ...event.origin, sentAt: sentMs > 0 ? sentMs * 1000 : undefined };
}

function whyNotItsLines({ lines }: Change<Statements>, { lineIds }: PlantEvent): string | undefined {
  for (const id of lineIds) {
    if (!lines.has(id)) return `lineId: unknown line "${id}". Create it, then replay this event`;
    if (lines.get(id)!.archived) return `lineId: the line "${id}" is archived. Bring it back, then replay this event`;
  }
  return undefined;
}
