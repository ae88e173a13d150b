import { z } from 'zod';
import { instant } from '../../input/fields';
import { flagText, pageLimit, wholeNumberText } from '../../input/paging';
import { lineId } from '../../ledger/line/settings.schema';

export const BYTES_SHOWN = 16_384;
export const GROUPS_LISTED = 100;

const deadLetterId = wholeNumberText(1, Number.MAX_SAFE_INTEGER);
const state = z.enum(['open', 'replayed', 'dismissed']);

export const deadLetterParams = z.object({ id: deadLetterId });

const filter = {
  lineId: lineId.optional().describe('Only those for this line.'),
  reason: z
    .string()
    .trim()
    .min(1, 'must not be empty')
    .optional()
    .describe('Only those whose reason holds this text, in any letter case.'),
};

export const deadLetterCountsQuery = z.object({ state: z.enum([...state.options, 'all']).default('open'), ...filter });

export const deadLettersQuery = deadLetterCountsQuery.extend({ limit: pageLimit(), cursor: deadLetterId.optional() });

// Strict, because a mistyped filter must not choose them all.
export const bulkQuery = z.strictObject({
  ...filter,
  all: flagText.describe('Needed where there is neither `lineId` nor `reason`.'),
  upTo: deadLetterId.optional().describe('Only those up to this id, which spares any that came since you looked.'),
});

export const bulkReplayQuery = bulkQuery.extend({ cursor: deadLetterId.optional() });

export const bulkReplaySchema = z.object({
  replayed: z.int(),
  refused: z.int().describe('These stay open, with the new reason.'),
  nextCursor: z.string().nullable().describe('Time ran out before the last. Pass it as `cursor` to go on.'),
});

export const deadLetterCountsSchema = z.object({
  count: z.int(),
  newestId: z.string().nullable(),
  lines: z.array(z.object({ lineId: z.string(), count: z.int() })).describe(`The ${GROUPS_LISTED} with the most.`),
  reasons: z.array(z.object({ reason: z.string(), count: z.int() })).describe(`The ${GROUPS_LISTED} commonest.`),
});

export const deadLetterSchema = z
  .object({
    id: z.string(),
    state,
    reason: z.string().describe('Why it was refused when last tried.'),
    lineId: z.string().nullable().describe('The line that it seems to be for.'),
    topic: z.string(),
    partition: z.int(),
    offset: z.string(),
    receivedAt: instant,
    key: z.string().nullable(),
    value: z
      .string()
      .nullable()
      .describe(`As text, up to ${BYTES_SHOWN} bytes. The dead-letter topic has the exact bytes.`),
    valueBytes: z.int(),
  })
  .meta({ id: 'DeadLetter' });

export type DeadLettersQuery = z.infer<typeof deadLettersQuery>;
export type DeadLetter = z.infer<typeof deadLetterSchema>;
export type DeadLetterCountsQuery = z.infer<typeof deadLetterCountsQuery>;
export type DeadLetterCounts = z.infer<typeof deadLetterCountsSchema>;
export type BulkQuery = z.infer<typeof bulkQuery>;
export type BulkReplayQuery = z.infer<typeof bulkReplayQuery>;
export type BulkReplay = z.infer<typeof bulkReplaySchema>;
