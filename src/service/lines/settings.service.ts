import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import { LineChanges } from './line-changes';
import type { LineSettings } from '../../ledger/line/settings.schema';
import { isLarge } from './line-size';
import { noSuchLine, readLine, type LineState } from './line-state';
import { dateIn, nextMidnight } from '../../ledger/line/line-time';
import type { Origin } from './origin';

/** Sorts before every date, so that all past days are worked out again. */
export const FROM_THE_START = '0000';

export interface Preconditions {
  'if-match'?: string;
  'if-none-match'?: string;
}

@Injectable()
export class SettingsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  async get(id: string): Promise<{ settings: LineSettings; etag: string }> {
    const row = await this.database.prisma.line.findUnique({ where: { id }, select: { settings: true } });
    if (!row) throw noSuchLine(id);
    return { settings: JSON.parse(row.settings) as LineSettings, etag: etagOf(row.settings) };
  }

  put(
    id: string,
    settings: LineSettings,
    preconditions: Preconditions,
    origin: Origin,
  ): Promise<{ created: boolean; etag: string }> {
    return this.changes.make(async (change) => {
      const { tx, now } = change;
      const { timeZone, startDate } = settings;
      const today = dateIn(timeZone, now);
      const data = {
        settings: JSON.stringify(settings),
        timeZone,
        today: startDate ? null : today,
        rollsAt: startDate ? null : nextMidnight(timeZone, now),
        slow: isLarge(settings),
      };
      const { count: created } = await tx.line.createMany({
        data: { id, firstDay: startDate ?? today, ...data },
        skipDuplicates: true,
      });
      await change.lock([id]);
      const before = await readLine(tx, id, now);
      checkPreconditions(preconditions, created ? undefined : etagOf(before.row.settings));

      if (created) change.note(id, { type: 'settings' }, origin);
      else if (before.row.settings !== data.settings) {
        const { firstDay, restated } = openingAfter(before, settings, today);
        await tx.line.update({ where: { id }, data: { ...data, firstDay }, select: { id: true } });
        change.note(id, { type: 'settings' }, origin, restated ? FROM_THE_START : undefined);
      }
      return { created: created > 0, etag: etagOf(data.settings) };
    });
  }
}

/**
 * The day to which the opening stock belongs under new settings, and whether the line's past now starts differently.
 * Until a day has passed, the opening moves with the start. After that the stock carries over to a later start.
 */
export function openingAfter(
  before: LineState,
  settings: LineSettings,
  today: string,
): { firstDay: string; restated: boolean } {
  const start = settings.startDate ?? today;
  const begun = before.firstOpenDay > before.row.firstDay;
  const firstDay = begun && before.row.firstDay < start ? before.row.firstDay : start;
  const stocks = new Map(before.settings.products.map(({ id, openingStock = 0 }) => [id, openingStock]));
  const stockChanged = settings.products.some(
    ({ id, openingStock = 0 }) => (stocks.get(id) ?? openingStock) !== openingStock,
  );
  return { firstDay, restated: stockChanged || firstDay !== before.row.firstDay };
}

function etagOf(settings: string): string {
  return `"${hash('sha256', settings, 'base64url').slice(0, 22)}"`;
}

function checkPreconditions(
  { 'if-match': ifMatch, 'if-none-match': ifNoneMatch }: Preconditions,
  etag: string | undefined,
): void {
  // A proxy that compresses marks a tag as weak, and the client sends that back.
  const matches = (header: string): boolean =>
    etag !== undefined && header.split(',').some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
  if (ifMatch !== undefined && !matches(ifMatch)) {
    throw new Refusal(
      412,
      etag ? 'The settings have changed since they were read. Read them again.' : 'The line does not exist.',
    );
  }
  if (ifNoneMatch !== undefined && matches(ifNoneMatch)) throw new Refusal(412, 'A line with this id exists already.');
}
