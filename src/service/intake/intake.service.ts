import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { InputError } from '../../input/input-error';
import { Database } from '../../platform/database/database';
import { isOutage } from '../../platform/database/outage';
import { Log, messageOf } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { DemandService } from '../demand/demand.service';
import { LineChanges } from '../lines/line-changes';
import { StaleUpdates } from '../lines/stale-updates';
import { storeDeadLetters, type Refused } from './dead-letters.repository';
import type { Delivery } from './delivery';
import { EventReader } from './event-reader';
import { EventRecorder, type Outcome, type Reading } from './event-recorder';
import { takeInTurn } from './topic-positions';

const TRIES_FOR_AN_UNEXPECTED_FAILURE = 3;

/** Stores messages. Each one ends as applied, as a duplicate, or as a dead letter; only an outage makes this fail. */
@Injectable()
export class IntakeService {
  private readonly events: Counter;
  private readonly recorder: EventRecorder;

  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly reader: EventReader,
    demand: DemandService,
    private readonly stale: StaleUpdates,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    this.recorder = new EventRecorder(demand);
    this.events = metrics.counter('events_total', 'Messages taken from Kafka, by what became of them.', ['outcome']);
    for (const outcome of ['applied', 'stale', 'duplicate', 'dead-letter']) this.events.inc({ outcome }, 0);
  }

  /** Returns those that became dead letters. */
  async take(deliveries: Delivery[]): Promise<Refused[]> {
    const events = await this.reader.read(deliveries);
    const { taken, refused } = await this.store(deliveries.map((delivery, at) => ({ delivery, event: events[at]! })));
    const stale = this.stale.count(taken);
    this.events.inc({ outcome: 'applied' }, taken.length - stale);
    this.events.inc({ outcome: 'stale' }, stale);
    this.events.inc({ outcome: 'duplicate' }, deliveries.length - taken.length - refused.length);
    for (const {
      delivery: {
        message: { topic, partition, offset },
      },
      stale,
    } of taken)
      if (stale) this.log.info({ topic, partition, offset }, 'Stale event: its date has as high a revision');
    this.events.inc({ outcome: 'dead-letter' }, refused.length);
    for (const { delivery, reason } of refused) {
      const { topic, partition, offset } = delivery.message;
      this.log.warn({ topic, partition, offset, reason }, 'Dead letter');
    }
    return refused;
  }

  /** One transaction for all. If a message fails it, the halves go on their own until that message stands alone. */
  private async store(readings: Reading[], attempt: number = 1): Promise<Outcome> {
    const started = performance.now();
    try {
      return await this.changes.makeDirect(async (change) =>
        this.recorder.record(change, await takeInTurn(change.tx, readings)),
      );
    } catch (error) {
      const refusal = error instanceof InputError;
      // A transaction that took too long between two statements ends like one whose server went away.
      const tooMuch = readings.length > 1 && this.database.mayHaveIdledOut(performance.now() - started);
      if (!refusal && ((isOutage(error) && !tooMuch) || !(await this.database.isUp()))) throw error;
      if (readings.length > 1) {
        const first = await this.store(readings.slice(0, readings.length >> 1));
        const second = await this.store(readings.slice(readings.length >> 1));
        return { taken: [...first.taken, ...second.taken], refused: [...first.refused, ...second.refused] };
      }
      if (!refusal && attempt < TRIES_FOR_AN_UNEXPECTED_FAILURE) return this.store(readings, attempt + 1);
      const refused = [
        {
          delivery: readings[0]!.delivery,
          reason: refusal ? error.message : `it could not be stored: ${messageOf(error)}`,
        },
      ];
      await this.database.directTransaction((tx) => storeDeadLetters(tx, refused));
      return { taken: [], refused };
    }
  }
}
