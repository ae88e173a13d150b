import { z } from 'zod';
import { CHANNELS, INPUTS } from './intake/inputs';
import { lineId } from '../ledger/line/settings.schema';
import { attributesSchema } from '../messages/cloud-events';
import { planEventSchema } from './plans/plan-ready.schema';
import { deadLetterTopic, type Topics } from '../platform/config/kafka-config';
import { STRUCTURED_CONTENT_TYPE } from '../platform/kafka/message';
import { packageVersion } from '../platform/package';
import { deadLetterHeadersSchema } from './publishing/kafka-messages';
import { JsonSchemas } from './json-schemas';

interface Message {
  summary: string;
  contentType?: string;
  headers?: z.ZodType;
  payload?: z.ZodType;
}

interface Channel {
  address: string;
  /** What the service does. */
  action: 'receive' | 'send';
  messages: Record<string, Message>;
}

/** The AsyncAPI document, from the same schemas that check events. */
export function asyncApiDocument(topics: Topics): object {
  const schemas = new JsonSchemas('draft-07');
  const channels = Object.entries(channelsOf(topics));
  const described = ({ headers, payload, ...message }: Message): object => ({
    ...message,
    headers: headers && schemas.of(headers),
    payload: payload && schemas.of(payload),
    bindings: payload && { kafka: { key: schemas.of(lineId) } },
  });
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'batch-planner',
      version: packageVersion(),
      description:
        'The Kafka topics. The key of a message is its line id. The forms of Kafka Connect, Debezium and a Schema ' +
        'Registry are read too. The HTTP routes are in /openapi.json.',
      license: { name: 'MIT' },
    },
    defaultContentType: 'application/json',
    channels: Object.fromEntries(
      channels.map(([name, { address, messages }]) => [
        name,
        { address, messages: Object.fromEntries(Object.entries(messages).map(([id, one]) => [id, described(one)])) },
      ]),
    ),
    operations: Object.fromEntries(
      channels.map(([name, { action }]) => [`${action}-${name}`, { action, channel: { $ref: `#/channels/${name}` } }]),
    ),
    components: { schemas: schemas.components },
  };
}

function channelsOf(topics: Topics): Record<string, Channel> {
  const inputs = CHANNELS.map((channel): [string, Channel] => {
    const { name, noun, type, schema } = INPUTS[channel];
    return [name, { address: topics[channel], action: 'receive', messages: threeForms(noun, type, schema) }];
  });
  const deadLetters = CHANNELS.map((channel): [string, Channel] => [
    `${INPUTS[channel].name}-dlq`,
    {
      address: deadLetterTopic({ topics }, channel),
      action: 'send',
      messages: {
        [`${channel}-dead-letter`]: {
          summary: 'The original key, value and headers, with where they came from and why they were refused',
          contentType: 'application/octet-stream',
          headers: deadLetterHeadersSchema,
        },
      },
    },
  ]);
  return {
    ...Object.fromEntries(inputs),
    'plan-ready': {
      address: topics.plans,
      action: 'send',
      messages: {
        'plan-ready': {
          summary: "A new version of a line's plan: at least once, first deliveries in version order",
          contentType: STRUCTURED_CONTENT_TYPE,
          payload: planEventSchema,
        },
      },
    },
    ...Object.fromEntries(deadLetters),
  };
}

function threeForms(name: string, type: string, data: z.ZodType): Record<string, Message> {
  const attributes = attributesSchema.extend({ type: z.literal(type) });
  const headers = Object.entries(attributes.shape).map(([attribute, schema]) => [`ce_${attribute}`, schema] as const);
  return {
    [`${name}-structured`]: {
      summary: 'A CloudEvent in structured mode',
      contentType: STRUCTURED_CONTENT_TYPE,
      payload: attributes.extend({ data }),
    },
    [`${name}-binary`]: {
      summary: 'A CloudEvent in binary mode',
      headers: z.object(Object.fromEntries(headers)),
      payload: data,
    },
    [`${name}-plain`]: { summary: 'Plain JSON, identified by its place in the topic', payload: data },
  };
}
