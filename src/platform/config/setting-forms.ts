import { z } from 'zod';

export const text = z.string();
export const list = text.transform((value) =>
  value
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean),
);
export const onOff = z.stringbool({ error: 'must be on or off' });
export const webAddress = z.url({ protocol: /^https?$/, error: 'must be an http or https address' });
