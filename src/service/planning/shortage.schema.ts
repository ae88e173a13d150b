import { z } from 'zod';
import { calendarDate, productId } from '../../input/fields';
import { whatIfSchema, type WhatIfInput } from './what-if.schema';

export const shortageShape = { productId, date: calendarDate };

const cureSchema = z.object({
  message: z.string(),
  whatIf: whatIfSchema.describe('The change, as a body for what-if or for changes.'),
  shortLeft: z.number().describe('What is still short with the change: 0 where it cures the shortage.'),
  deliveredGain: z.number().describe('For all products and days together. It can be negative.'),
});

export const shortageAdviceSchema = z
  .object({
    ...shortageShape,
    quantity: z.number().describe('Lost that day, or still waiting at its end.'),
    cause: z.object({ code: z.string(), message: z.string() }),
    cures: z.array(cureSchema).describe('Those that cure it first, then those that only help. Each is from a solve.'),
    verdict: z.string().describe('In words: whether it can be cured, and whether there was time to try everything.'),
    changeCount: z.int().describe('To pass as ifChangeCount when a cure is applied.'),
  })
  .meta({ id: 'ShortageAdvice' });

export type Cure = Omit<z.infer<typeof cureSchema>, 'whatIf'> & { whatIf: WhatIfInput };
export type ShortageAdvice = Omit<z.infer<typeof shortageAdviceSchema>, 'cures'> & { cures: Cure[] };
