import { z } from 'zod';
import { calendarDate, listOf, productId, quantities, quantity, runTime } from '../input/fields';
import { LEAST_RATE, LIMITS } from '../input/limits';

export { LEAST_RATE };

export const outletScopeSchema = z
  .enum(['daily', 'horizon'])
  .describe('daily: the outlet limits hold anew each day. horizon: they hold for all days together.');

export const objectiveSchema = z
  .enum(['run-time', 'demand'])
  .describe('run-time: the most run time, then the most delivered. demand: the other way round.');

export const productSchema = z
  .strictObject({
    id: productId,
    rate: quantity
      .min(LEAST_RATE, 'must be above 0 when rounded to 3 decimals')
      .describe('Units made in one unit of run time.'),
    outletLimit: quantity.describe('The most of this product that the outlets take.'),
    stockLimit: quantity.describe('The most of this product in stock at the end of a day.'),
    openingStock: quantity.optional().describe('Stock before the first day. Default 0.'),
  })
  .meta({ id: 'Product' });

/** A list of at least one item, in which no id stands twice. */
export function listWithIds<Item extends z.ZodType<{ id: string }>>(
  item: Item,
  most: number,
  [one, many]: [string, string],
): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  return listOf(item, most, many).superRefine((items, context) => {
    if (items.length === 0) context.addIssue({ code: 'custom', message: `must hold at least one ${one}` });
    const seen = new Set<string>();
    items.forEach(({ id }, index) => {
      if (seen.has(id))
        context.addIssue({ code: 'custom', path: [index, 'id'], message: `is the id of an earlier ${one} too` });
      seen.add(id);
    });
  });
}

export const productsSchema = listWithIds(productSchema, LIMITS.products, ['product', 'products']);

export const sharedLimitsShape = {
  outletLimit: quantity.nullish().describe('The outlet limit for all products together. Absent or null: none.'),
  stockLimit: quantity.nullish().describe('The stock limit for all products together. Absent or null: none.'),
};

export const problemDaySchema = z.strictObject({
  date: calendarDate,
  maxRunTime: runTime,
  demand: quantities,
  outletsOpen: z.boolean().optional(),
  fixedRunTime: runTime.nullish().describe('A pin.'),
  preferredRunTime: runTime.nullish().describe('Chooses among equally good plans.'),
});

/** The paper's problem over several days. `shopProblemSchema` takes these and more. */
export const problemSchema = z
  .strictObject({
    ...sharedLimitsShape,
    outletScope: outletScopeSchema.optional(),
    objective: objectiveSchema.optional(),
    products: productsSchema,
    days: listOf(problemDaySchema, LIMITS.days, 'days'),
  })
  .meta({ id: 'Problem' });

export type Product = z.infer<typeof productSchema>;
export type ProblemDay = z.infer<typeof problemDaySchema>;
export type Problem = z.infer<typeof problemSchema>;
