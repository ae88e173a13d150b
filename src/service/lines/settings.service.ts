import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Line as LineRow } from '../../generated/prisma/client';
import { parseInput } from '../../input/parse';
import { fieldChanges, type FieldChange } from '../../ledger/line/field-changes';
import { nextMidnight } from '../../ledger/line/line-time';
import { lineSettingsSchema, type LineSettings } from '../../ledger/line/settings.schema';
import { newLine, withSettings, type Standing } from '../../ledger/line/standing';
import { FROM_THE_START } from '../../ledger/past/settle';
import { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import type { Change } from './change';
import { refuseUnseenChanges } from './change-count';
import type { Guard } from './guard.schema';
import { LineChanges } from './line-changes';
import { isLarge } from './line-size';
import { noSuchLine, readLine, refuseOtherLine, type LineState } from './line-state';
import { termsOf } from './locked-lines';
import type { Origin } from './origin';

export interface Preconditions extends Guard {
  'if-match'?: string;
  'if-none-match'?: string;
}

export interface StoredSettings {
  settings: LineSettings;
  etag: string;
}

@Injectable()
export class SettingsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  async get(id: string): Promise<StoredSettings> {
    const row = await this.database.prisma.line.findUnique({ where: { id }, select: { settings: true } });
    if (!row) throw noSuchLine(id);
    return { settings: JSON.parse(row.settings) as LineSettings, etag: etagOf(row.settings) };
  }

  /** Creates the line, replaces its settings, or brings it back from the archive. */
  put(
    id: string,
    sent: LineSettings,
    preconditions: Preconditions,
    origin: Origin,
  ): Promise<StoredSettings & { created: boolean }> {
    return this.changes.make(async (change) => {
      const { tx, now } = change;
      await change.lock([id]);
      let created = false;
      if (!change.lines.has(id)) {
        const data = { id, ...columnsOf(newLine(sent, now), now) };
        created = (await tx.line.createMany({ data, skipDuplicates: true })).count > 0;
        await change.lock([id]);
      }
      const before = await readLine(tx, id, now);
      checkPreconditions(preconditions, created ? undefined : before);

      if (created) change.note(id, { type: 'settings' }, origin);
      const { settings } = created ? before : await this.replace(change, before, sent, origin);
      await refuseUnseenChanges(change, id, preconditions);
      return { created, settings, etag: etagOf(JSON.stringify(settings)) };
    });
  }

  /** The line must be locked. */
  async replace(change: Change, before: LineState, sent: LineSettings, origin: Origin): Promise<Standing> {
    const { id, archivedAt } = before.row;
    const { line, restated } = lineWith(before, sent, change.now);
    const data = columnsOf(line, change.now);
    if (data.settings === before.row.settings && !archivedAt) return line;

    await change.tx.line.update({ where: { id }, data: { ...data, archivedAt: null }, select: { id: true } });
    Object.assign(change.lines.get(id)!, termsOf(line.settings));
    const changes = [...fieldChanges(before.settings, line.settings)];
    if (archivedAt) changes.unshift({ field: 'archived', from: true, to: false });
    const bearsOn = restated ? FROM_THE_START : undefined;
    change.note(id, { type: 'settings', changes, parts: changes.map(partOf), bearsOn }, origin);
    return line;
  }
}

export function lineWith(before: LineState, sent: LineSettings, now: Date): { line: LineState; restated: boolean } {
  const { lastChange, plannedChange, archivedAt } = before.row;
  const circumstances = { now, upToDate: lastChange === plannedChange, restored: archivedAt !== null };
  const { line, restated } = withSettings(before, sent, circumstances);
  return { line: { ...line, row: before.row }, restated };
}

/** The line's settings with some fields replaced. Null takes a field back to its default. */
export function overlaidSettings(
  { row, settings }: LineState,
  { id, ...fields }: Record<string, unknown>,
): LineSettings {
  refuseOtherLine(id, row.id, 'settings.id');
  const kept = Object.entries({ ...settings, ...fields }).filter(
    ([name, value]) => value !== null || !(name in fields),
  );
  return parseInput(lineSettingsSchema, Object.fromEntries(kept), ['settings']);
}

type SettingsColumn = 'settings' | 'timeZone' | 'firstDay' | 'beganOn' | 'resumedOn' | 'today' | 'rollsAt' | 'slow';

function columnsOf(
  { settings, firstDay, beganOn, resumedOn, today }: Standing,
  now: Date,
): Pick<LineRow, SettingsColumn> {
  const { timeZone, startDate } = settings;
  return {
    settings: JSON.stringify(settings),
    timeZone,
    firstDay,
    beganOn,
    resumedOn,
    today: startDate ? null : today,
    rollsAt: startDate ? null : nextMidnight(timeZone, now),
    slow: isLarge(settings),
  };
}

function partOf({ from, to, ...what }: FieldChange): string {
  return Object.values(what).join(' ');
}

function etagOf(settings: string): string {
  return `"${hash('sha256', settings, 'base64url').slice(0, 22)}"`;
}

function checkPreconditions(
  { 'if-match': ifMatch, 'if-none-match': ifNoneMatch }: Preconditions,
  line: LineState | undefined,
): void {
  const etag = line && etagOf(line.row.settings);
  // A proxy that compresses marks a tag as weak, and the client sends that back.
  const matches = (header: string): boolean =>
    etag !== undefined && header.split(',').some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
  if (ifMatch !== undefined && !matches(ifMatch)) {
    throw new Refusal(
      412,
      etag ? 'The settings have changed since they were read. Read them again.' : 'The line does not exist.',
    );
  }
  if (ifNoneMatch !== undefined && matches(ifNoneMatch))
    throw new Refusal(412, `A line with this id exists already${line?.row.archivedAt ? ', in the archive' : ''}.`);
}
