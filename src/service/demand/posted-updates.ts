import { InputError } from '../../input/input-error';
import { readJson } from '../../input/json';
import { parseInput } from '../../input/parse';
import { refuseOtherLine } from '../lines/line-state';
import {
  postedUpdateSchema,
  postedUpdatesSchema,
  type DemandMode,
  type DemandUpdate,
  type PostedUpdate,
} from './demand.schema';

/** A request's one update or list of them. `mode` stands in where an update names none. */
export function readPostedUpdates(lineId: string, bytes: Buffer, mode?: DemandMode): DemandUpdate[] {
  const body = readJson(bytes);
  if (Array.isArray(body) && body.length === 0) throw InputError.at('', 'the list holds no update');
  const updates = Array.isArray(body) ? parseInput(postedUpdatesSchema, body) : [parseInput(postedUpdateSchema, body)];
  return updates.map((update, index) => ({
    ...updateFor(lineId, update, Array.isArray(body) ? `[${index}].` : ''),
    mode: update.mode ?? mode,
  }));
}

export function updateFor(lineId: string, update: PostedUpdate, path: string): DemandUpdate {
  refuseOtherLine(update.lineId, lineId, `${path}lineId`);
  return { ...update, lineId };
}
