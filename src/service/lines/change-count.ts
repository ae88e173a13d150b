import { Refusal } from '../../platform/http/refusal';
import type { Cause } from './cause.schema';
import type { Change } from './change';
import type { Guard } from './guard.schema';

/**
 * Refuses a change that would overwrite what its sender has not seen. Changes to other dates, products and settings do
 * not count, or a line with a busy MES could never be edited. `wholeLine` is for a change that removes the line.
 */
export async function refuseUnseenChanges(
  { tx, lines, notes }: Change,
  lineId: string,
  { ifChangeCount }: Guard,
  wholeLine: boolean = false,
): Promise<void> {
  const { changeCount } = lines.get(lineId)!;
  if (ifChangeCount === undefined || ifChangeCount === changeCount) return;
  if (ifChangeCount > changeCount)
    throw new Refusal(412, `ifChangeCount is ${ifChangeCount}, but the line has had only ${changeCount} changes.`);

  const subjects = notes.flatMap(({ subject }) => subject ?? []);
  const since = await tx.$queryRaw<{ subject: string; parts: string | null; cause: string }[]>`
    SELECT DISTINCT ON (subject, parts) subject, parts, cause FROM causes
    WHERE line_id = ${lineId} AND change > ${ifChangeCount} AND subject IS NOT NULL
      AND (${wholeLine} OR subject = ANY(${subjects}::text[]))
    ORDER BY subject, parts, id DESC`;
  const overwritten = since.find(({ subject, parts }) => {
    const theirs = parts === null ? undefined : new Set(JSON.parse(parts) as string[]);
    const overlaps = (mine?: string[]): boolean =>
      !mine || (theirs ? mine.some((part) => theirs.has(part)) : mine.length > 0);
    return wholeLine || notes.some((note) => note.subject === subject && overlaps(note.parts));
  });
  if (!overwritten) return;
  const { by, at } = JSON.parse(overwritten.cause) as Cause;
  const what = overwritten.subject.replace(' ', ' of ');
  throw new Refusal(412, `${by} changed the ${what} at ${at}, after the line was read. Read it again.`);
}
