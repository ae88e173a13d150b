import { z } from 'zod';
import { calendarDate } from '../input/fields';

const about = { message: z.string(), date: calendarDate.optional(), productId: z.string().optional() };

export const warningSchema = z.object({ code: z.string(), ...about }).meta({ id: 'Warning' });

export const reasonSchema = z
  .object({
    code: z
      .enum([
        ...([
          'max-run-time',
          'pin',
          'product-room',
          'outlet-limit',
          'stock-limit',
          'deliveries',
          'time-limit',
        ] as const),
        ...(['min-run-time', 'cost', 'unproven'] as const),
      ])
      .describe('min-run-time, cost and unproven come only for a problem with the fields of a shop.'),
    ...about,
    batchId: z.string().optional(),
  })
  .meta({ id: 'Reason' });

export const shortageSchema = z
  .object({
    code: z.enum(['no-batch', 'no-hours', 'pin', 'no-room', 'changeover', 'cost', 'unproven']),
    message: z.string(),
    productId: z.string(),
    quantity: z.number().describe("The product's unmet demand and backlog on this day."),
    batchId: z.string().optional().describe('The batch that came nearest to making more of it.'),
  })
  .meta({ id: 'Shortage' });

export const plannedRunSchema = z.object({
  batchId: z.string(),
  runTime: z.int(),
  changeover: z.boolean().describe('Whether its machine ran another batch last.'),
});

export const productDaySchema = z.object({
  id: z.string(),
  produced: z.number(),
  received: z.number().optional().describe('Absent where 0.'),
  delivered: z.number(),
  unmet: z.number(),
  backlog: z.number().optional().describe('Orders that still wait at the end of the day. Absent where 0.'),
  toOutlets: z.number(),
  stock: z.number(),
});

export const planDaySchema = z.object({
  date: calendarDate,
  runTime: z.int(),
  runs: z.array(plannedRunSchema).optional().describe('With batches: in the order of running. runTime is their sum.'),
  limitedBy: z.array(reasonSchema).describe('Why the day cannot run one unit longer, with the other days as they are.'),
  shortages: z.array(shortageSchema).optional().describe('In a shop: why orders are not delivered on their day.'),
  products: z.array(productDaySchema),
});

export const planSummarySchema = z.object({
  status: z.enum(['optimal', 'feasible']).describe('optimal: both totals equal their bounds.'),
  totalRunTime: z.int(),
  totalDelivered: z.number(),
  totalUnmet: z.number(),
  totalToOutlets: z.number(),
  totalCost: z.number().optional().describe('In lost units of value 1. Absent only in plans that 0.1.0 stored.'),
  bounds: z.object({ runTime: z.int(), delivered: z.number(), cost: z.number().optional() }),
  warnings: z.array(warningSchema),
});

export const planSchema = planSummarySchema.extend({ days: z.array(planDaySchema) }).meta({ id: 'Plan' });

export type Warning = z.infer<typeof warningSchema>;
export type Reason = z.infer<typeof reasonSchema>;
export type Shortage = z.infer<typeof shortageSchema>;
export type PlannedRun = z.infer<typeof plannedRunSchema>;
export type ProductDay = z.infer<typeof productDaySchema>;
export type PlanDay = z.infer<typeof planDaySchema>;
export type PlanSummary = z.infer<typeof planSummarySchema>;
export type Plan = z.infer<typeof planSchema>;
