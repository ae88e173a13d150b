import { describe, isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { fieldPath } from '../input/parse';
import { connectPayload, isConnectEnvelope } from './connect';
import { foreignChange } from './foreign-forms';
import type { Context, Path } from './kind';

/** A value, and where it stands in its message. */
export interface Side {
  value: unknown;
  path: Path;
}

/** Every message as a change to a row: most have only `after`, and a delete has only `before`. */
export interface RowChange {
  before?: Side;
  after?: Side;
  /** An update that does not tell what the row was. */
  blind?: boolean;
}

export const FULL_ROWS =
  'The source must send the whole old row: in PostgreSQL, ALTER TABLE … REPLICA IDENTITY FULL. ' +
  'Until then the old values stay';

/** Takes off the envelopes of Kafka Connect and Debezium. */
export function rowChangeOf(value: unknown, path: Path, context: Context): RowChange {
  if (isConnectEnvelope(value)) return rowChangeOf(connectPayload(value), [...path, 'payload'], context);
  if (!isPlainObject(value)) return { after: { value, path } };
  if (typeof value.op === 'string' && ('before' in value || 'after' in value || isPlainObject(value.source)))
    return debeziumChange(value, path, context);
  if (isDeleted(value, path)) {
    context.onDelete?.();
    return { before: { value, path } };
  }
  const tool = foreignChange(value);
  if (tool)
    throw InputError.at(fieldPath(path), `this looks like ${tool} form of a change. Send Debezium's, or the row`);
  return { after: { value, path } };
}

/** The mark that Debezium's ExtractNewRecordState puts on a flattened row. */
export function isDeleted({ __deleted: mark }: Record<string, unknown>, path: Path): boolean {
  if (mark === undefined || mark === null) return false;
  const text = typeof mark === 'object' ? '' : JSON.stringify(mark);
  if (/^"?(true|1)"?$/i.test(text)) return true;
  if (/^"?(false|0|)"?$/i.test(text) && text !== '') return false;
  throw InputError.at(fieldPath([...path, '__deleted']), `must be true or false, not ${describe(mark)}`);
}

function debeziumChange(envelope: Record<string, unknown>, path: Path, context: Context): RowChange {
  const side = (name: 'before' | 'after'): Side => ({ value: envelope[name], path: [...path, name] });
  switch (envelope.op) {
    case 'c':
    case 'r':
      return { after: side('after') };
    case 'u':
      return envelope.before == null
        ? { after: side('after'), blind: true }
        : { before: side('before'), after: side('after') };
    case 'd':
      context.onDelete?.();
      if (envelope.before == null) throw InputError.at(fieldPath([...path, 'before']), `is required. ${FULL_ROWS}`);
      return { before: side('before') };
    case 't':
      throw InputError.at(
        fieldPath([...path, 'op']),
        'the table was truncated, which names no rows, so nothing was withdrawn. Empty it with DELETE instead',
      );
    default:
      throw InputError.at(fieldPath([...path, 'op']), `must be Debezium's c, r, u or d, not ${describe(envelope.op)}`);
  }
}
