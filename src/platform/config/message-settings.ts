import { z } from 'zod';
import { list, text, webAddress } from './setting-forms';

const fieldNames = list.transform((entries, context) =>
  entries.map((entry): [field: string, name: string] => {
    const [field = '', name = '', ...rest] = entry.split('=').map((part) => part.trim());
    if (!field || !name || rest.length > 0)
      context.addIssue({ code: 'custom', message: `must be written like productId=material, not "${entry}"` });
    return [field, name];
  }),
);

export const messageSettings = z.object({
  FIELD_NAMES: fieldNames.default([]),
  SCHEMA_REGISTRY_URL: list.pipe(z.array(webAddress)).default([]),
  SCHEMA_REGISTRY_USERNAME: text.optional(),
  SCHEMA_REGISTRY_PASSWORD: text.optional(),
  SCHEMA_REGISTRY_CA_FILE: text.optional(),
});
