import type { FastifyRequest } from 'fastify';
import { validTraceparent } from '../../platform/observability/traceparent';
import type { Cause } from './cause.schema';

/** Where a change came from. */
export interface Origin extends Pick<Cause, 'via' | 'by' | 'eventId'> {
  traceparent?: string;
  /** When it was first received, from `nextReceipt`. */
  receipt: number;
  /** When its producer sent it, in microseconds. Default: now. */
  sentAt?: number;
}

let lastReceipt = 0;

/** Microseconds that rise with each call, so that the messages of one batch keep their order when replayed. */
export function nextReceipt(): number {
  lastReceipt = Math.max(lastReceipt + 1, Date.now() * 1000);
  return lastReceipt;
}

export function requestOrigin({ caller, headers }: FastifyRequest): Origin {
  return {
    via: 'http',
    by: caller.name,
    eventId: headers['idempotency-key']?.toString(),
    traceparent: validTraceparent(headers.traceparent),
    receipt: nextReceipt(),
  };
}
