import { z } from 'zod';
import { wholeNumberText } from '../../input/paging';

export const guardShape = {
  ifChangeCount: wholeNumberText(0, Number.MAX_SAFE_INTEGER)
    .optional()
    .describe("The status's changeCount when the line was read. 412 if what this would overwrite has changed since."),
};

export const guardQuery = z.object(guardShape);

export type Guard = z.infer<typeof guardQuery>;
