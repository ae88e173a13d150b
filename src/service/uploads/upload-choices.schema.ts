import { z } from 'zod';
import { demandOptionsSchema } from '../../spreadsheets/sheet-options.schema';

const LONGEST = 10_000;

/** The demand route's query parameters, but for those that name a time: they would not hold for tomorrow's export. */
export const uploadChoicesSchema = z
  .strictObject({
    ...demandOptionsSchema.omit({ from: true, to: true, year: true }).shape,
    mode: z.enum(['merge', 'replace', 'snapshot']).optional(),
  })
  .refine((choices) => JSON.stringify(choices).length <= LONGEST, 'is longer than the limit of 10,000 characters');

export type UploadChoices = z.output<typeof uploadChoicesSchema>;
