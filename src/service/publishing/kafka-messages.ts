import { z } from 'zod';
import type { DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import { deliveryOf } from '../intake/dead-letters.repository';
import type { PlanReady } from '../plans/plan-ready.schema';
import { runTimesOnly } from '../plans/stored-plan';
import { STRUCTURED_CONTENT_TYPE, textHeaders, type OutgoingMessage } from '../../platform/kafka/message';
import type { PlanEvent } from './plan-events';

// A message that its topic refuses for good would hold up all behind it, so each has a smaller form to fall back on.

export function planMessage({ lineId, traceparent, json }: PlanEvent): OutgoingMessage {
  const message = {
    key: lineId,
    value: json,
    headers: textHeaders({ 'content-type': STRUCTURED_CONTENT_TYPE, traceparent }),
  };
  const smaller = (): OutgoingMessage => {
    const event = JSON.parse(json) as { data: PlanReady };
    return {
      ...message,
      value: JSON.stringify({
        ...event,
        data: { ...event.data, complete: false, plan: runTimesOnly(event.data.plan) },
      }),
    };
  };
  return { ...message, smaller };
}

export const deadLetterHeadersSchema = z.object({
  'dlq-id': z.string().describe('Its id under /v1/dead-letters.'),
  'dlq-topic': z.string(),
  'dlq-partition': z.string(),
  'dlq-offset': z.string(),
  'dlq-reason': z.string(),
  'dlq-truncated': z.literal('true').optional().describe('The topic refused it whole. A replay still has all of it.'),
});

export function deadLetterMessage(letter: DeadLetterRow): OutgoingMessage {
  const { topic, partition, offset, key, value, headers } = deliveryOf(letter).message;
  const about = textHeaders({
    'dlq-id': String(letter.id),
    'dlq-topic': topic,
    'dlq-partition': String(partition),
    'dlq-offset': offset,
    'dlq-reason': letter.reason,
  } satisfies z.infer<typeof deadLetterHeadersSchema>);
  return {
    key,
    value,
    headers: [...headers, ...about],
    smaller: () => ({ key: null, value: null, headers: [...about, ...textHeaders({ 'dlq-truncated': 'true' })] }),
  };
}
