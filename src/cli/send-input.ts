import { z } from 'zod';
import type { DemandMode, DemandUpdate } from '../ledger/facts/update.schema';
import { postedUpdateSchema, postedUpdatesSchema } from '../service/demand/demand.schema';
import { isPlainObject, listOf, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { readJsonFile } from '../input/json';
import { LIMITS } from '../input/limits';
import { parseInput } from '../input/parse';
import { shopDaySchema } from '../model/shop.schema';
import type { DemandOptions } from '../spreadsheets/sheet-options.schema';
import type { Understood } from '../spreadsheets/understood.schema';
import type { SendFlags } from './send-flags';
import { refuseRowFlags, yesterday } from './sheet-flags';
import { firstFew } from './understood-text';

const problemDaysSchema = z.object({ days: listOf(shopDaySchema, LIMITS.days, 'days') });

/** A snapshot is a mode of a whole request, and not of one update. */
export type UpdateFlags = Omit<SendFlags, 'mode'> & { mode?: DemandMode };

export interface SendInput {
  updates: DemandUpdate[];
  understood?: Understood;
  /** What the file holds that is not sent. */
  leftOut: string[];
}

export async function readSheetUpdates(
  bytes: Buffer,
  { line, mode = 'merge' }: UpdateFlags,
  options: DemandOptions,
): Promise<SendInput> {
  const lineId = requiredLine(line);
  const { readDemandFile } = await import('../spreadsheets/demand/demand-file.js');
  const { days, understood } = await readDemandFile(bytes, { ...options, firstOpenDay: yesterday() });
  const leftOut = options.skip?.includes('unknown')
    ? [
        "Kafka does not tell the line's products, so --skip unknown left out only rows with none. With --url it does more.",
      ]
    : [];
  return { updates: days.map((day) => ({ lineId, ...day, mode })), understood, leftOut };
}

export function readJsonUpdates(bytes: Buffer, flags: UpdateFlags): SendInput {
  refuseRowFlags(flags);
  const json = readJsonFile(bytes);
  const input = isPlainObject(json) && 'days' in json ? problemUpdates(json, flags) : givenUpdates(json, flags);
  if (input.updates.length === 0) throw InputError.at('', 'holds no demand');
  return input;
}

export function requiredLine(line: string | undefined): string {
  if (line === undefined) throw InputError.at('', 'names no line; add --line ID');
  return line;
}

function problemUpdates(problem: unknown, { line, mode = 'merge' }: UpdateFlags): SendInput {
  const { days } = parseInput(problemDaysSchema, problem);
  const lineId = requiredLine(line);
  return {
    updates: days.map(({ date, demand, maxRunTime, receipts }) => ({
      lineId,
      date,
      demand,
      maxRunTime,
      mode,
      ...(receipts && { receipts }),
    })),
    leftOut: [
      "Of the problem, only each day's demand, receipts and maxRunTime are sent; the rest is the line's to set.",
    ],
  };
}

function givenUpdates(json: unknown, { line, mode }: UpdateFlags): SendInput {
  const isList = Array.isArray(json);
  const given = isList ? parseInput(postedUpdatesSchema, json) : [parseInput(postedUpdateSchema, json)];
  const updates = given.map(({ lineId = line, ...update }, index) => {
    const field = `${isList ? `[${index}].` : ''}lineId`;
    if (lineId === undefined) throw InputError.at(field, 'is required, or add --line ID');
    if (line !== undefined && lineId !== line)
      throw InputError.at(field, `is ${quoted(lineId)}, but --line says ${quoted(line)}`);
    return { lineId, ...update, mode: update.mode ?? mode };
  });

  // Events may carry fields of their own, but in a typed file one is more often a misspelt "mode".
  const fields = new Set(([json].flat() as object[]).flatMap((update) => Object.keys(update)));
  const unknown = [...fields].filter((field) => !Object.hasOwn(postedUpdateSchema.shape, field));
  return { updates, leftOut: unknown.length > 0 ? [`Left out unknown fields: ${firstFew(unknown.map(quoted))}.`] : [] };
}
