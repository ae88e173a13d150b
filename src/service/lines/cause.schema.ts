import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { fieldChangeSchema } from '../../ledger/line/field-changes';

export const CHANGES_IN_A_CAUSE = 200;

export const causeSchema = z
  .object({
    type: z.enum([
      'demand',
      'demand-forgotten',
      'day-closed',
      'report-withdrawn',
      'settings',
      'pin',
      'pin-lifted',
      'new-day',
      'replan',
    ]),
    date: calendarDate.optional().describe('The day that the change is about.'),
    at: instant,
    via: z.enum(['kafka', 'http', 'replay', 'clock']),
    by: z.string().describe("A key's name, a token's subject, or an event's source."),
    eventId: z.string().optional().describe('The CloudEvents id, a place in a topic, or the Idempotency-Key.'),
    changes: z
      .array(fieldChangeSchema)
      .optional()
      .describe(`Of a setting, a report or a pin: the first ${CHANGES_IN_A_CAUSE} fields that changed.`),
    moreChanges: z.int().optional().describe('How many are left out of changes.'),
  })
  .meta({ id: 'Cause' });

export type Cause = z.infer<typeof causeSchema>;
