import { z } from 'zod';
import { calendarDate, runTime } from '../../input/fields';

export const pinSchema = z.object({ date: calendarDate, runTime }).meta({ id: 'Pin' });
export const pinBodySchema = z.strictObject({ runTime });

export type Pin = z.infer<typeof pinSchema>;
