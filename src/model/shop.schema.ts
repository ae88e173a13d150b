import { z } from 'zod';
import { calendarDate, isPlainObject, listOf, productId, quantities, quantity, quoted, runTime } from '../input/fields';
import { grouped, LIMITS } from '../input/limits';
import { costsOf, machineOf } from './defaults';
import { LEAST_RATE, listWithIds, problemDaySchema, problemSchema, productSchema } from './problem.schema';

/** Batches and machines are named as products are. */
const name = productId;

export const waitingOrderSchema = z.strictObject({ date: calendarDate, quantity });

export const shopProductSchema = z
  .strictObject({
    ...productSchema.shape,
    rate: productSchema.shape.rate.optional().describe('Required without batches, and refused with them.'),
    maxDelayDays: z
      .int()
      .min(0, 'must not be negative')
      .max(LIMITS.delayDays, `is above the limit of ${grouped(LIMITS.delayDays)} days`)
      .optional()
      .describe('Demand may be delivered up to this many calendar days late. Default 0.'),
    backlog: listOf(waitingOrderSchema, LIMITS.waitingOrders, 'orders')
      .optional()
      .describe('Orders from before the first day that still wait.'),
    safetyStock: quantity.optional().describe('Stock to keep for orders that are not known yet. Default 0.'),
    value: z
      .number()
      .gt(0)
      .max(LIMITS.quantity)
      .optional()
      .describe("How much a unit counts beside other products'. Default 1."),
  })
  .meta({ id: 'ShopProduct' });

export const shopProductsSchema = listWithIds(shopProductSchema, LIMITS.products, ['product', 'products']);

export const batchSchema = z
  .strictObject({
    id: name,
    rates: quantities.describe('Units made in one unit of run time, by product id.'),
    machine: name.optional().describe('Batches that name the same machine, or none, share its hours.'),
    changeoverTime: runTime.optional().describe('Lost before it runs, unless its machine ran it last. Default 0.'),
    minRunTime: runTime.optional().describe("In place of the problem's."),
    mounted: z.boolean().optional().describe('Its machine ran it last before the first day.'),
  })
  .meta({ id: 'Batch' });

export const costsSchema = z
  .strictObject({
    late: quantity.optional().describe('For a unit and a day. Default 0.02 with delays or safety stock, else 0.'),
    low: quantity.optional().describe('For a unit below safety stock and a day. Default half of late.'),
    stock: quantity.optional().describe('For a unit in stock and a day. Default 0.'),
    changeover: quantity.optional().describe('For each changeover. Default 1.'),
  })
  .meta({ id: 'Costs' });

export const runSchema = z.strictObject({ batchId: name, runTime });

export const runsSchema = listOf(runSchema, LIMITS.batches, 'runs').superRefine((runs, context) => {
  const seen = new Set<string>();
  runs.forEach(({ batchId }, index) => {
    if (seen.has(batchId))
      context.addIssue({ code: 'custom', path: [index, 'batchId'], message: 'is the batch of an earlier run too' });
    seen.add(batchId);
  });
});

// Not z.record, which drops a key named __proto__.
const machineTime = z
  .custom<Record<string, number>>()
  .superRefine((value: unknown, context) => {
    const refuse = (message: string, ...path: string[]): void =>
      context.addIssue({ code: 'custom', message, path, continue: false });
    if (!isPlainObject(value)) return refuse('must be an object of run times by machine id');
    const entries = Object.entries(value);
    if (entries.length > LIMITS.machines) return refuse(`has more than the limit of ${LIMITS.machines} machines`);
    for (const [machine, hours] of entries)
      if (!runTime.safeParse(hours).success)
        refuse(`must be a whole number from 0 to ${grouped(LIMITS.runTime)}`, machine);
  })
  .meta({ type: 'object', additionalProperties: { type: 'integer', minimum: 0, maximum: LIMITS.runTime } });

export const shopDaySchema = problemDaySchema.extend({
  receipts: quantities.optional().describe('Goods that arrive from elsewhere that morning, by product id.'),
  machineTime: machineTime.optional().describe('By machine id, its hours in place of maxRunTime.'),
  fixedRuns: runsSchema.nullish().describe('With batches: pins the whole day of each machine that it names.'),
  preferredRuns: runsSchema.nullish().describe("With batches: the last plan's runs."),
});

/** What a shop has beside its days. A schema that takes these is refined by `checkShop`. */
export const shopShape = {
  minRunTime: runTime.optional().describe('A run is 0 or at least this long. Default 0.'),
  costs: costsSchema.optional(),
  products: shopProductsSchema,
  batches: listWithIds(batchSchema, LIMITS.batches, ['batch', 'batches']).optional(),
};

type Shop = z.infer<z.ZodObject<typeof shopShape>>;

/** What must hold between the fields of `shopShape`. */
export function checkShop(shop: Shop, context: z.RefinementCtx): void {
  const { products, batches } = shop;
  const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: 'custom', path, message });
  products.forEach(({ rate }, at) => {
    if (!batches && rate === undefined) refuse(['products', at, 'rate'], 'is required');
    if (batches && rate !== undefined)
      refuse(['products', at, 'rate'], "cannot stand beside batches: put it in a batch's rates");
  });
  const { late, low } = costsOf(shop);
  if (low > late)
    refuse(['costs', 'low'], `must not be above late (${late}): that would pay for keeping a customer waiting`);
  if (!batches) return;

  const ids = new Set(products.map(({ id }) => id));
  const mounted = new Map<string, string>();
  batches.forEach((batch, at) => {
    const rates = Object.entries(batch.rates);
    if (rates.length === 0) refuse(['batches', at, 'rates'], 'must hold at least one product');
    const [wrong] = rates.find(([id, rate]) => !ids.has(id) || rate < LEAST_RATE) ?? [];
    if (wrong !== undefined) {
      const why = ids.has(wrong)
        ? 'must be above 0 when rounded to 3 decimals'
        : `${quoted(wrong)} is not one of the products`;
      refuse(['batches', at, 'rates', wrong], why);
    }
    if (!batch.mounted) return;
    const other = mounted.get(machineOf(batch));
    if (other === undefined) mounted.set(machineOf(batch), batch.id);
    else refuse(['batches', at, 'mounted'], `${quoted(other)} is mounted on the same machine`);
  });
  if (new Set(batches.map(machineOf)).size > LIMITS.machines)
    refuse(['batches'], `name more than the limit of ${LIMITS.machines} machines`);
}

/** Every problem. One with none of the shop's fields is a `Problem`. */
export const shopProblemSchema = z
  .strictObject({ ...problemSchema.shape, ...shopShape, days: listOf(shopDaySchema, LIMITS.days, 'days') })
  .superRefine(checkShop)
  .meta({ id: 'ShopProblem' });

export type WaitingOrder = z.infer<typeof waitingOrderSchema>;
export type ShopProduct = z.infer<typeof shopProductSchema>;
export type Batch = z.infer<typeof batchSchema>;
export type Costs = z.infer<typeof costsSchema>;
export type Run = z.infer<typeof runSchema>;
export type ShopDay = z.infer<typeof shopDaySchema>;
export type ShopProblem = z.infer<typeof shopProblemSchema>;
