import { Injectable } from '@nestjs/common';
import type { DemandUpdate } from '../../ledger/facts/update.schema';
import { InputError } from '../../input/input-error';
import { identityOf } from '../lines/applied-events';
import type { Origin } from '../lines/origin';
import { decodeKey, type SchemaId, type SchemaSource } from '../../messages/decode';
import { fingerprintOf } from '../../messages/fingerprint';
import type { Content, Context, DayOfLine } from '../../messages/kind';
import { MessageReader, type Opened } from '../../messages/message-reader';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { UNREADABLE_HEADER, type Headers } from '../../platform/kafka/message';
import { Log } from '../../platform/observability/log';
import { validTraceparent } from '../../platform/observability/traceparent';
import type { DayReport } from '../../ledger/facts/report.schema';
import type { Delivery } from './delivery';
import { INPUTS } from './inputs';
import { SchemaRegistry, type RegisteredSchema } from './schema-registry';
import { SeenDeletes } from './seen-deletes';

const NOTES_REMEMBERED = 1000;
const LONE_TOMBSTONE =
  'the message has no value (a tombstone), and follows no delete with its key. ' +
  'To withdraw demand, send a quantity of 0, or have the connector send its deletes';

/** What one message asks for. It is applied whole or not at all. */
export interface PlantEvent {
  identity: string;
  /** Of its data. Only a CloudEvent has one. */
  fingerprint?: string;
  origin: Origin;
  /** One, but two for a row that moved to another line, and none for a message that is passed over. */
  lineIds: string[];
  updates: DemandUpdate[];
  /** To be applied before `reports`. */
  withdrawnReports: DayOfLine[];
  reports: DayReport[];
}

/** What has been learnt while one batch is read. */
interface Batch {
  /** An unknown id is asked for again in the next batch, or at a replay. */
  schemas: Map<SchemaId, RegisteredSchema | InputError>;
  deletes: Set<string>;
  /** By the id of a tombstone's key: whether an earlier batch deleted it. */
  deletedEarlier: Map<string, boolean>;
}

/** Reading does not wait, since few messages need it to. One that does throws this, and is then read again. */
class Wanted extends Error {
  constructor(readonly learn: () => Promise<unknown>) {
    super();
  }
}

@Injectable()
export class EventReader {
  private readonly messages: MessageReader;
  private readonly noted = new Set<string>();

  constructor(
    config: Config,
    private readonly registry: SchemaRegistry,
    private readonly seenDeletes: SeenDeletes,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {
    this.messages = new MessageReader(Object.values(INPUTS), config.settings.FIELD_NAMES);
  }

  /** For each delivery its event, or why it is refused. Fails only in an outage. */
  async read(deliveries: Delivery[]): Promise<(PlantEvent | InputError)[]> {
    const batch: Batch = { schemas: new Map(), deletes: new Set(), deletedEarlier: new Map() };
    const schemas = this.registry.isSet ? this.schemasFor(batch) : undefined;
    const events: (PlantEvent | InputError)[] = [];
    while (events.length < deliveries.length) {
      try {
        events.push(this.readOne(deliveries[events.length]!, batch, schemas));
      } catch (error) {
        if (error instanceof Wanted) await error.learn();
        // Reading is pure, so this would fail again, and hold its partition for ever.
        else
          events.push(
            error instanceof InputError ? error : InputError.at('', `it could not be read: ${String(error)}`),
          );
      }
    }
    if (batch.deletes.size > 0) await this.seenDeletes.add(batch.deletes);
    return events;
  }

  private readOne(delivery: Delivery, batch: Batch, schemas: SchemaSource | undefined): PlantEvent {
    const { message, channel } = delivery;
    const header = headerLookup(message.headers);
    const context: Context = {
      now: () => this.clock.now(),
      key: () => decodeKey(message.key, schemas, header('__key_schema_id')),
      onDelete: () => batch.deletes.add(this.seenDeletes.idOf(message)),
    };
    let type: string = INPUTS[channel].type;
    let opened: Opened | undefined;
    try {
      const unreadable = header(UNREADABLE_HEADER)?.toString();
      if (unreadable) throw InputError.at('', unreadable);
      opened = this.messages.open({ value: message.value, header }, schemas);
      type = opened.attributes?.type ?? type;
      const content = opened.tombstone
        ? this.readTombstone(delivery, batch, context)
        : this.messages.read(type, opened, context);
      const event = eventOf(delivery, type, opened, content, header('traceparent')?.toString());
      delivery.lineId = event.lineIds.at(-1);
      for (const note of content.notes) this.note(delivery, note);
      return event;
    } catch (error) {
      if (error instanceof InputError) delivery.lineId = this.messages.readerOf(type).guessLine(opened?.data, context);
      throw error;
    }
  }

  private readTombstone({ message, channel }: Delivery, batch: Batch, context: Context): Content<DayOfLine> {
    const id = this.seenDeletes.idOf(message);
    const followsDelete = batch.deletes.has(id) || batch.deletedEarlier.get(id);
    if (followsDelete === undefined)
      throw new Wanted(async () => batch.deletedEarlier.set(id, await this.seenDeletes.has(id)));
    if (followsDelete) return { records: [], withdrawn: [], notes: [] };
    const content = this.messages.readerOf(INPUTS[channel].type).readTombstone(context);
    if (!content) throw InputError.at('', LONE_TOMBSTONE);
    return content;
  }

  private schemasFor({ schemas }: Batch): SchemaSource {
    const refusal = (error: unknown): InputError => {
      if (error instanceof InputError) return error;
      throw error;
    };
    return (id) => {
      const schema = schemas.get(id) ?? this.registry.known(id);
      if (!schema) throw new Wanted(async () => schemas.set(id, await this.registry.fetch(id).catch(refusal)));
      if (schema instanceof InputError) throw schema;
      return schema;
    };
  }

  /** Once for each topic: a producer does the same in every message. */
  private note({ message: { topic, partition, offset }, lineId }: Delivery, note: string): void {
    const { noted } = this;
    if (noted.size < NOTES_REMEMBERED && noted.size < noted.add(`${topic} ${note}`).size)
      this.log.warn({ topic, partition, offset, lineId, note }, 'A part of a message was not used');
  }
}

function headerLookup(headers: Headers): (name: string) => Buffer | undefined {
  const byName = new Map<string, Buffer | null>();
  for (const [name, value] of headers) byName.set(name.toLowerCase(), value);
  return (name) => byName.get(name) ?? undefined;
}

function eventOf(
  { message: { topic, partition, offset, timestamp }, via, receipt }: Delivery,
  type: string,
  { attributes, traceparent }: Opened,
  { records, withdrawn }: Content<DayOfLine>,
  traceHeader: string | undefined,
): PlantEvent {
  const isDemand = type === INPUTS.demand.type;
  const lineIds: string[] = [];
  for (const { lineId } of withdrawn.concat(records)) if (lineId !== lineIds[0]) lineIds.push(lineId);
  return {
    // The timestamp tells a message from the one that held its place before the topic was recreated.
    identity: attributes
      ? identityOf('event', attributes.source, attributes.id)
      : identityOf('place', topic, partition, offset, timestamp),
    fingerprint: attributes && fingerprintOf([records, withdrawn]),
    origin: {
      via,
      by: attributes?.source ?? topic,
      eventId: attributes?.id ?? `${topic}/${partition}/${offset}`,
      traceparent: validTraceparent(traceHeader) ?? validTraceparent(traceparent),
      receipt,
    },
    lineIds,
    updates: isDemand ? (records as DemandUpdate[]) : [],
    withdrawnReports: withdrawn,
    reports: isDemand ? [] : records,
  };
}
