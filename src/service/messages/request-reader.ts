import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { identityOf } from '../lines/applied-events';
import { requestOrigin, type Origin } from '../lines/origin';
import { fingerprintOf } from '../../messages/fingerprint';
import type { Content, DayOfLine, Kind } from '../../messages/kind';
import { PostReader } from '../../messages/post-reader';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { validTraceparent } from '../../platform/observability/traceparent';

/** What a request says. A CloudEvent has the `identity` and `fingerprint` that it would have on Kafka. */
export interface PostedEvent<Data> extends Content<Data> {
  identity?: string;
  fingerprint?: string;
  origin: Origin;
}

export interface Post {
  /** From the address. */
  lineId: string;
  bytes: Buffer;
  request: FastifyRequest;
  /** Stands in where a record names none. */
  mode?: 'replace' | 'merge';
}

@Injectable()
export class RequestReader {
  private readonly readers = new Map<string, PostReader<DayOfLine>>();

  constructor(
    private readonly config: Config,
    private readonly clock: Clock,
  ) {}

  /** Reads a body that holds one message or a list of them. Throws an InputError with the reason if it cannot. */
  read<Data extends DayOfLine>(kind: Kind<Data>, { lineId, bytes, request, mode }: Post): PostedEvent<Data> {
    if (!this.readers.has(kind.type))
      this.readers.set(kind.type, new PostReader(kind, this.config.settings.FIELD_NAMES));
    const reader = this.readers.get(kind.type) as PostReader<Data>;
    const header = (name: string): string | undefined => request.headers[name]?.toString();
    const { attributes, traceparent, ...content } = reader.read({ lineId, bytes, header, mode, now: this.clock.now() });

    const origin = requestOrigin(request);
    if (!attributes) return { ...content, origin };
    return {
      ...content,
      identity: identityOf('event', attributes.source, attributes.id),
      fingerprint: fingerprintOf([content.records, content.withdrawn]),
      // `by` stays the caller, whom a key vouches for. Anyone can write any source.
      origin: { ...origin, eventId: attributes.id, traceparent: origin.traceparent ?? validTraceparent(traceparent) },
    };
  }
}
