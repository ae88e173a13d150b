import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isPlainObject } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { readJson } from '../../input/json';
import { parseInput } from '../../input/parse';
import { refuseOtherLine } from '../lines/line-state';
import { requestOrigin, type Origin } from '../lines/origin';
import type { Content, DayOfLine, Kind } from '../../messages/kind';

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
  /** Reads a body that holds one message or a list of them. Throws an InputError with the reason if it cannot. */
  read<Data extends DayOfLine>(kind: Kind<Data>, { lineId, bytes, request, mode }: Post): PostedEvent<Data> {
    const body = readJson(bytes);
    if (Array.isArray(body) && body.length === 0) throw InputError.at('', 'the list holds no update');
    const records = (Array.isArray(body) ? body : [body]).map((item: unknown, index) => {
      const path = Array.isArray(body) ? [index] : [];
      const data = isPlainObject(item) ? { lineId, ...item, mode: item.mode ?? mode } : item;
      const record = parseInput<Kind<Data>['schema']>(kind.schema, data, path) as Data;
      refuseOtherLine(record.lineId, lineId, `${path.length > 0 ? `[${index}].` : ''}lineId`);
      return record;
    });
    return { origin: requestOrigin(request), records, withdrawn: [], notes: [] };
  }
}
