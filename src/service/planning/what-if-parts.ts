import { InputError } from '../../input/input-error';
import { checkedPin } from '../../ledger/facts/checks';
import type { Pin } from '../../ledger/facts/pin.schema';
import type { Standing } from '../../ledger/line/standing';
import type { ReceivedUpdate } from '../demand/demand-draft';
import { refuseOtherLine } from '../lines/line-state';
import type { Origin } from '../lines/origin';
import type { WhatIf } from './what-if.schema';

export function updatesIn({ demand = [] }: WhatIf, lineId: string, origin: Origin): ReceivedUpdate[] {
  return demand.map((update, index) => {
    refuseOtherLine(update.lineId, lineId, `demand[${index}].lineId`);
    return { update: { ...update, lineId }, origin };
  });
}

/** By date, the pin to set, or null to lift it. */
export function pinsIn({ pins = [] }: WhatIf, line: Standing): Map<string, Pin | null> {
  refusePast(pins, 'pins', line);
  return new Map(
    pins.map(({ date, runTime, runs }, index): [string, Pin | null] => {
      if (!runs && (runTime === null || (runs === null && runTime === undefined))) return [date, null];
      try {
        return [date, checkedPin(line, date, { runTime: runTime ?? undefined, runs: runs ?? undefined })];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(error.errors.map(({ field, message }) => ({ field: `pins[${index}].${field}`, message })));
      }
    }),
  );
}

export function refusePast(days: readonly { date: string }[], field: string, { firstOpenDay }: Standing): void {
  const past = days.find(({ date }) => date < firstOpenDay);
  if (past) throw InputError.at(field, `${past.date} is past: the first open day is ${firstOpenDay}`);
}
