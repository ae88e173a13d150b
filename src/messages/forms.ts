import type { z } from 'zod';

/** What a field holds, as far as producers write it in more than one way. */
export type Form =
  | { is: 'id' | 'date' | 'number' | 'word' | 'quantities' | 'other' }
  | { is: 'list'; items: Form }
  | { is: 'object'; fields: Fields };

export type Fields = Map<string, Form>;

/** From the schema, so that a field which is added there is read in every form. */
export function fieldsOf(schema: z.ZodObject): Fields {
  return new Map(Object.entries(schema.shape).map(([name, field]) => [name, formOf(name, field as z.ZodType)]));
}

function formOf(name: string, schema: z.ZodType): Form {
  const { innerType, out, element } = schema.def as { innerType?: z.ZodType; out?: z.ZodType; element?: z.ZodType };
  const inner = innerType ?? out;
  if (inner) return formOf(name, inner);
  if (element) return { is: 'list', items: formOf('', element) };
  switch (schema.def.type) {
    case 'object':
      return { is: 'object', fields: fieldsOf(schema as z.ZodObject) };
    case 'string':
      return { is: name === 'date' ? 'date' : 'id' };
    case 'number':
      return { is: 'number' };
    case 'enum':
      return { is: 'word' };
    default:
      return { is: schema.safeParse({ product: 1 }).success ? 'quantities' : 'other' };
  }
}

/** The names of fields at any depth. */
export function namesIn(form: Form): string[] {
  if (form.is === 'list') return namesIn(form.items);
  return form.is === 'object' ? [...form.fields].flatMap(([name, inner]) => [name, ...namesIn(inner)]) : [];
}
