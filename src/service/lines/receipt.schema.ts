import { z } from 'zod';
import { warningSchema, type Warning } from '../../model/plan.schema';

export const notesShape = {
  notes: z.array(warningSchema).describe('What was taken, yet may not do what was meant.'),
  stale: z.int().optional().describe('How many changed nothing because a stored revision is as high. Absent where 0.'),
};

export const duplicateFlag = z
  .boolean()
  .describe("The Idempotency-Key or the event's id had been used, so nothing was stored again.");

export function readingNotes(messages: readonly string[]): Warning[] {
  return messages.map((message) => ({ code: 'ignored', message }));
}
