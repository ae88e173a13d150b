import { isPlainObject, quoted } from '../input/fields';
import { InputError, type FieldError } from '../input/input-error';
import { fieldPath } from '../input/parse';
import { CloudEvents, isStructured, type Envelope } from './cloud-events';
import { ContentReader } from './content-reader';
import { decode } from './decode';
import type { Content, Context, DayOfLine, Kind, Path } from './kind';
import type { FieldNames } from './spelling';

const ERRORS_LISTED = 50;
const NOTES_LISTED = 20;
const OUR_TYPES = 'batchplanner.';

export interface PostedBody {
  /** From the address. */
  lineId: string;
  bytes: Buffer;
  /** By its name in lower case. */
  header: (name: string) => string | undefined;
  /** Stands in where a record names none. */
  mode?: 'replace' | 'merge';
  now: Date;
}

export type Posted<Data> = Content<Data> & Pick<Envelope, 'attributes' | 'traceparent'>;

/** Reads the body of a request: one message or a list of them, which may be the data of a CloudEvent. */
export class PostReader<Data extends DayOfLine> {
  private readonly content: ContentReader<Data>;
  private readonly events: CloudEvents;
  private readonly anyEvents = new CloudEvents();

  constructor(kind: Kind<Data>, fieldNames: FieldNames) {
    this.content = new ContentReader(kind, fieldNames);
    this.events = new CloudEvents([kind.type]);
  }

  read(post: PostedBody): Posted<Data> {
    const context: Context = { now: () => post.now, key: () => undefined, addressed: post.lineId };
    const { value: body, plain } = decode(post.bytes, undefined);
    const notes = new Set<string>();
    const { data, path, attributes, traceparent } = this.open(body, post, context, notes);
    if (Array.isArray(data) && data.length === 0) throw InputError.at(fieldPath(path), 'the list holds no update');

    const all: Content<Data> = { records: [], withdrawn: [], notes: [] };
    const errors: FieldError[] = [];
    const rows = new Set<string>();
    for (const [index, item] of (Array.isArray(data) ? (data as unknown[]) : [data]).entries()) {
      const place = Array.isArray(data) ? [...path, index] : path;
      try {
        const one =
          (plain ? this.content.readAsItStands(item, context) : undefined) ?? this.readOtherForm(item, place, context);
        for (const record of one.records) all.records.push(completed(record, post, place));
        for (const day of one.withdrawn) all.withdrawn.push(completed(day, { lineId: post.lineId }, place));
        for (const note of one.notes) notes.add(note);
        if (one.row !== undefined && post.mode === 'replace')
          notes.add('mode=replace was ignored: a row for one product changes only that product');
        if (one.row !== undefined && rows.size === rows.add(one.row).size)
          notes.add(
            `${one.row} stands in several rows, and only the last counts. A row is a day's total: sum them first`,
          );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (errors.push(...error.errors) >= ERRORS_LISTED) break;
      }
    }
    if (errors.length > 0) throw new InputError(errors.slice(0, ERRORS_LISTED));
    return { ...all, notes: [...notes].slice(0, NOTES_LISTED), attributes, traceparent };
  }

  private open(body: unknown, { header }: PostedBody, context: Context, notes: Set<string>): Envelope {
    if (isStructured(body, header('content-type')) && !this.content.readAsItStands(body, context))
      return this.events.structured(body);
    // A gateway may put headers of its own on a request, which is no reason to refuse it.
    const ours = header('ce-type')?.startsWith(OUR_TYPES);
    try {
      return (ours ? this.events : this.anyEvents).binary(body, 'ce-', (name) => percentDecoded(header(name)));
    } catch (error) {
      if (ours || !(error instanceof InputError)) throw error;
      notes.add(`the ce- headers were ignored, so this would be stored again if it were sent again (${error.message})`);
      return { data: body, path: [] };
    }
  }

  private readOtherForm(item: unknown, path: Path, context: Context): Content<Data> {
    if (isPlainObject(item) && 'specversion' in item)
      throw InputError.at(fieldPath(path), 'this looks like a batch of CloudEvents. Send each in a request of its own');
    return this.content.read(item, path, context);
  }
}

/** In place, and in this order of keys: the digests that are stored for an Idempotency-Key depend on it. */
function completed<Data extends DayOfLine>(
  record: Data & { mode?: unknown },
  { lineId, mode }: Pick<PostedBody, 'lineId' | 'mode'>,
  path: Path,
): Data {
  record.lineId ??= lineId;
  if (record.lineId !== lineId)
    throw InputError.at(fieldPath([...path, 'lineId']), `must be ${quoted(lineId)}, as in the address, or be left out`);
  if (mode !== undefined || record.mode === null) record.mode ??= mode;
  return record;
}

function percentDecoded(text: string | undefined): string | undefined {
  try {
    return text && decodeURIComponent(text);
  } catch {
    // Many senders do not encode, and then a percent sign is just that.
    return text;
  }
}
