import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import type { ReceivedUpdate } from '../demand/demand-draft';
import { DEMAND_UPDATED } from '../demand/demand.schema';
import { DemandService } from '../demand/demand.service';
import { InputError } from '../../input/input-error';
import { claimEvents } from '../lines/applied-events';
import { LineChanges, type Change } from '../lines/line-changes';
import { Database } from '../../platform/database/database';
import { isOutage } from '../../platform/database/outage';
import { Log, messageOf } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { ReportsService } from '../reports/reports.service';
import { storeDeadLetters, type Refused } from './dead-letters.repository';
import { readEvent, type Delivery, type PlantEvent } from './read-event';

const TRIES_FOR_AN_UNEXPECTED_FAILURE = 3;

interface Outcome {
  applied: number;
  refused: Refused[];
}

/** Stores messages. Each one ends as applied, as a duplicate, or as a dead letter; only an outage makes this fail. */
@Injectable()
export class IntakeService {
  private readonly events: Counter;

  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly demand: DemandService,
    private readonly reports: ReportsService,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    this.events = metrics.counter('events_total', 'Messages taken from Kafka, by what became of them.', ['outcome']);
    for (const outcome of ['applied', 'duplicate', 'dead-letter']) this.events.inc({ outcome }, 0);
  }

  /** Returns those that became dead letters. */
  async take(deliveries: Delivery[]): Promise<Refused[]> {
    const { applied, refused } = await this.store(deliveries);
    this.events.inc({ outcome: 'applied' }, applied);
    this.events.inc({ outcome: 'duplicate' }, deliveries.length - applied - refused.length);
    this.events.inc({ outcome: 'dead-letter' }, refused.length);
    for (const { delivery, reason } of refused) {
      const { topic, partition, offset } = delivery.message;
      this.log.warn({ topic, partition, offset, reason }, 'Dead letter');
    }
    return refused;
  }

  /** One transaction for all. If a message fails it, the halves go on their own until that message stands alone. */
  private async store(deliveries: Delivery[], attempt: number = 1): Promise<Outcome> {
    try {
      return await this.changes.make((change) => this.apply(change, deliveries));
    } catch (error) {
      const refusal = error instanceof InputError;
      if (!refusal && (isOutage(error) || !(await this.database.isUp()))) throw error;
      if (deliveries.length > 1) {
        const first = await this.store(deliveries.slice(0, deliveries.length >> 1));
        const second = await this.store(deliveries.slice(deliveries.length >> 1));
        return { applied: first.applied + second.applied, refused: [...first.refused, ...second.refused] };
      }
      if (!refusal && attempt < TRIES_FOR_AN_UNEXPECTED_FAILURE) return this.store(deliveries, attempt + 1);
      const refused = [
        { delivery: deliveries[0]!, reason: refusal ? error.message : `it could not be stored: ${messageOf(error)}` },
      ];
      await this.database.transaction((tx) => storeDeadLetters(tx, refused));
      return { applied: 0, refused };
    }
  }

  private async apply(change: Change, deliveries: Delivery[]): Promise<Outcome> {
    const readings = deliveries.map((delivery) => ({ delivery, event: tryReading(delivery) }));
    await change.lock([
      ...new Set(readings.flatMap(({ event }) => (event instanceof InputError ? [] : [event.data.lineId]))),
    ]);

    const events: PlantEvent[] = [];
    const refused: Refused[] = [];
    for (const { delivery, event } of readings) {
      if (event instanceof InputError) refused.push({ delivery, reason: event.message });
      else if (change.timeZones.has(event.data.lineId)) events.push(event);
      else
        refused.push({
          delivery,
          reason: `lineId: unknown line "${event.data.lineId}". Create it, then replay this event`,
        });
    }
    if (refused.length > 0) await storeDeadLetters(change.tx, refused);

    const unseen = await claimEvents(
      change.tx,
      events.map(({ identity }) => identity),
      change.now,
    );
    const fresh = events.filter(({ identity }) => unseen.delete(identity));
    const updates: ReceivedUpdate[] = [];
    for (const { type, data, origin } of fresh) {
      if (type === DEMAND_UPDATED) updates.push({ update: data, origin });
      else await this.reports.record(change, data, origin);
    }
    if (updates.length > 0) await this.demand.record(change, updates);
    return { applied: fresh.length, refused };
  }
}

function tryReading(delivery: Delivery): PlantEvent | InputError {
  try {
    return readEvent(delivery);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
