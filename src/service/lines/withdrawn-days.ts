import { column } from '../../platform/database/columns';
import type { Statements } from '../../platform/database/statements';

interface DayKey {
  lineId: string;
  date: string;
}

type Kind = 'demand' | 'report';

export async function keepWithdrawn(tx: Statements, kind: Kind, days: (DayKey & { stamps: string })[]): Promise<void> {
  if (days.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO withdrawn_days (line_id, date, stamps, kind)
    SELECT *, ${kind}::text FROM unnest(
      ${column(days.map(({ lineId }) => lineId))},
      ${column(days.map(({ date }) => date))},
      ${column(days.map(({ stamps }) => stamps))})
    ON CONFLICT (line_id, date, kind) DO UPDATE SET stamps = excluded.stamps`;
}

export async function withdrawnStamps(
  tx: Statements,
  kind: Kind,
  { lineId, date }: DayKey,
): Promise<string | undefined> {
  const [row] = await tx.$queryRaw<{ stamps: string }[]>`
    SELECT stamps FROM withdrawn_days WHERE line_id = ${lineId} AND date = ${date} AND kind = ${kind}`;
  return row?.stamps;
}

export async function dropWithdrawn(tx: Statements, kind: Kind, days: DayKey[]): Promise<void> {
  if (days.length === 0) return;
  await tx.$executeRaw`
    DELETE FROM withdrawn_days WHERE kind = ${kind} AND (line_id, date) IN (
      SELECT * FROM unnest(${column(days.map(({ lineId }) => lineId))}, ${column(days.map(({ date }) => date))}))`;
}
