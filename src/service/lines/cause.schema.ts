import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';

export const causeSchema = z
  .object({
    type: z.enum(['demand', 'day-closed', 'report-withdrawn', 'settings', 'pin', 'pin-lifted', 'new-day']),
    date: calendarDate.optional().describe('The day that the change is about.'),
    at: instant,
    via: z.enum(['kafka', 'http', 'replay', 'clock']),
    by: z.string().describe("A key's name, a token's subject, or an event's source."),
    eventId: z.string().optional().describe('The CloudEvents id, a place in a topic, or the Idempotency-Key.'),
  })
  .meta({ id: 'Cause' });

export type Cause = z.infer<typeof causeSchema>;
