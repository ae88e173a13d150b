import { z } from 'zod';
import { instant } from '../../input/fields';
import { pageLimit, wholeNumberText } from '../../input/paging';

export const BYTES_SHOWN = 16_384;

const deadLetterId = wholeNumberText(1, Number.MAX_SAFE_INTEGER);
const state = z.enum(['open', 'replayed', 'dismissed']);

export const deadLetterParams = z.object({ id: deadLetterId });

export const deadLettersQuery = z.object({
  state: z.enum([...state.options, 'all']).default('open'),
  limit: pageLimit(),
  cursor: deadLetterId.optional(),
});

export const deadLetterSchema = z
  .object({
    id: z.string(),
    state,
    reason: z.string().describe('Why it was refused when last tried.'),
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
