import { z } from 'zod';
import { calendarDate } from '../input/fields';

const PLAIN_FIELDS = ['stockLimit', 'outletLimit', 'maxRunTime', 'outletsOpen', 'fixedRunTime'] as const;

export const suggestionSchema = z.object({
  message: z.string(),
  change: z.object({
    field: z.enum([...PLAIN_FIELDS, 'minRunTime', 'changeoverTime', 'machineTime', 'fixedRuns']),
    productId: z.string().optional().describe('Absent for a shared limit or a day.'),
    batchId: z.string().optional(),
    machine: z.string().optional(),
    date: calendarDate.optional(),
    from: z.union([z.number(), z.boolean()]).describe('For fixedRuns, their total time.'),
    to: z.union([z.number(), z.boolean()]).nullable().describe('Null lifts a pin.'),
  }),
  gain: z.object({
    runTime: z.int(),
    delivered: z.number(),
    cost: z.number().optional().describe('In a shop: by how much the cost falls.'),
  }),
  proven: z
    .boolean()
    .describe(
      'Whether the plans with and without the change are both optimal. If not, the gain is the least, unless it is estimated.',
    ),
  estimated: z
    .literal(true)
    .optional()
    .describe('In a shop whose plan is not proven: the gain is over that plan, and a better one would leave less.'),
});

export const adviceSchema = z
  .object({
    suggestions: z.array(suggestionSchema).describe('Largest gain first. Each figure comes from solving again.'),
    complete: z.boolean().describe('False when the time limit came before every candidate was tried.'),
  })
  .meta({ id: 'Advice' });

export type ShopSuggestion = z.infer<typeof suggestionSchema>;
export type ShopAdvice = z.infer<typeof adviceSchema>;

/** For a `Problem`. Programs list its fields in full, so a shop's must not show here. */
export type Suggestion = Pick<ShopSuggestion, 'message' | 'proven'> & {
  change: Omit<ShopSuggestion['change'], 'field' | 'batchId' | 'machine'> & { field: (typeof PLAIN_FIELDS)[number] };
  gain: Omit<ShopSuggestion['gain'], 'cost'>;
};
export type Advice = Omit<ShopAdvice, 'suggestions'> & { suggestions: Suggestion[] };
