import { z } from 'zod';
import { DEMAND_UPDATED, demandUpdateSchema, type DemandUpdate } from '../demand/demand.schema';
import { isPlainObject } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { readJson } from '../../input/json';
import { parseInput } from '../../input/parse';
import { identityOf } from '../lines/applied-events';
import type { Origin } from '../lines/origin';
import type { Delivery } from './delivery';
import { headerText, UNREADABLE_HEADER, type ReceivedMessage } from '../../platform/kafka/message';
import { validTraceparent } from '../../platform/observability/traceparent';
import { DAY_CLOSED, dayReportSchema, type DayReport } from '../reports/report.schema';

export type { Delivery };

export type PlantEvent = { identity: string; origin: Origin } & (
  { type: typeof DEMAND_UPDATED; data: DemandUpdate } | { type: typeof DAY_CLOSED; data: DayReport }
);

const TYPE_OF_CHANNEL = { demand: DEMAND_UPDATED, reports: DAY_CLOSED } as const;
const filled = z.string().min(1, 'must not be empty');

export const attributesSchema = z.object({
  specversion: z.literal('1.0'),
  id: filled,
  source: filled,
  type: z.enum([DEMAND_UPDATED, DAY_CLOSED]),
});

interface Envelope {
  attributes?: z.infer<typeof attributesSchema>;
  data: unknown;
  dataPath: string[];
  traceparent?: unknown;
}

/** Reads a structured or binary CloudEvent, or plain JSON. Throws an InputError with the reason if it cannot. */
export function readEvent({ channel, message, via, receipt }: Delivery): PlantEvent {
  const { topic, partition, offset, timestamp, headers } = message;
  const { attributes, data, dataPath, traceparent } = unwrap(message);
  // The timestamp tells a message from the one that held its place before the topic was recreated.
  const identity = attributes
    ? identityOf('event', attributes.source, attributes.id)
    : identityOf('place', topic, partition, offset, timestamp);
  const origin = {
    via,
    by: attributes?.source ?? topic,
    eventId: attributes?.id ?? `${topic}/${partition}/${offset}`,
    traceparent: validTraceparent(headerText(headers, 'traceparent')) ?? validTraceparent(traceparent),
    receipt,
  };
  const type = attributes?.type ?? TYPE_OF_CHANNEL[channel];
  return type === DEMAND_UPDATED
    ? { identity, origin, type, data: parseInput(demandUpdateSchema, data, dataPath) }
    : { identity, origin, type, data: parseInput(dayReportSchema, data, dataPath) };
}

function unwrap({ value, headers }: ReceivedMessage): Envelope {
  const unreadable = headerText(headers, UNREADABLE_HEADER);
  if (unreadable) throw InputError.at('', unreadable);
  if (value === null) throw InputError.at('', 'the message has no value (a tombstone)');
  const body = readJson(value);
  const structured =
    isPlainObject(body) &&
    ('specversion' in body || /^application\/cloudevents/i.test(headerText(headers, 'content-type') ?? ''));
  if (structured) {
    const attributes = parseInput(attributesSchema, body);
    const data = typeof body.data_base64 === 'string' ? readJson(Buffer.from(body.data_base64, 'base64')) : body.data;
    return { attributes, data, dataPath: ['data'], traceparent: body.traceparent };
  }
  const names = attributesSchema.keyof().options;
  if (names.every((name) => headerText(headers, `ce_${name}`) === undefined)) return { data: body, dataPath: [] };
  const attributes = Object.fromEntries(
    names.map((name) => [
      name,
      parseInput(attributesSchema.shape[name], headerText(headers, `ce_${name}`), [`ce_${name}`]),
    ]),
  ) as Envelope['attributes'];
  return { attributes, data: body, dataPath: [], traceparent: headerText(headers, 'ce_traceparent') };
}
