import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { lineId } from '../../ledger/line/settings.schema';
import { planDaySchema, planSummarySchema } from '../../model/plan.schema';

export const PLAN_READY = 'batchplanner.plan.ready.v1';

export const planReadySchema = z
  .object({
    lineId,
    version: z.int(),
    previousVersion: z.int().nullable(),
    changedDates: z
      .array(calendarDate)
      .describe('Days that are new, or whose run time or quantities differ from the previous version.'),
    planUrl: z.string(),
    complete: z.boolean().describe('False where the message would pass 900 KB: the days then carry no products.'),
    plan: planSummarySchema.extend({ days: z.array(planDaySchema.partial({ products: true, limitedBy: true })) }),
  })
  .meta({ id: 'PlanReady' });

export const planEventSchema = z.object({
  specversion: z.literal('1.0'),
  id: z.string().describe('lineId/version'),
  source: z.string(),
  type: z.literal(PLAN_READY),
  subject: lineId,
  time: instant,
  datacontenttype: z.literal('application/json'),
  traceparent: z.string().optional().describe('That of the last cause that had one.'),
  data: planReadySchema,
});

export type PlanReady = z.infer<typeof planReadySchema>;
export type PlanReadyEvent = z.infer<typeof planEventSchema>;
