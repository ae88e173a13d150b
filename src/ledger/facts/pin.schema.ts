import { z } from 'zod';
import { calendarDate, runTime } from '../../input/fields';
import { runsSchema } from '../../model/shop.schema';

const runs = runsSchema.optional().describe('With batches: the whole day of each machine that they name, in order.');

export const pinSchema = z.object({ date: calendarDate, runTime, runs }).meta({ id: 'Pin' });
export const pinBodySchema = z.strictObject({ runTime: runTime.optional(), runs });

export type Pin = z.infer<typeof pinSchema>;
export type PinBody = z.infer<typeof pinBodySchema>;

/** What a day runs. With batches, `runTime` is the sum of `runs`. */
export type DayRuns = Omit<Pin, 'date'>;
