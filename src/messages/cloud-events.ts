import { z } from 'zod';
import { isPlainObject } from '../input/fields';
import { parseInput } from '../input/parse';
import { decode } from './decode';
import type { Path } from './kind';

const filled = z.string().min(1, 'must not be empty');

export const attributesSchema = z.object({ specversion: z.literal('1.0'), id: filled, source: filled, type: filled });
export const ATTRIBUTES = attributesSchema.keyof().options;

export type Attributes = z.infer<typeof attributesSchema>;

export interface Envelope {
  attributes?: Attributes;
  data: unknown;
  path: Path;
  traceparent?: unknown;
}

/** Reads CloudEvents of the given types. */
export class CloudEvents {
  private readonly schema: z.ZodObject & z.ZodType<Attributes>;

  constructor(types?: readonly string[]) {
    this.schema = types ? attributesSchema.extend({ type: z.enum(types) }) : attributesSchema;
  }

  structured(body: Record<string, unknown>): Envelope {
    const attributes = parseInput(this.schema, body);
    const { data_base64: base64, traceparent } = body;
    const data = typeof base64 === 'string' ? decode(Buffer.from(base64, 'base64'), undefined).value : body.data;
    return { attributes, data, path: ['data'], traceparent };
  }

  /** `header` gives the header of a name that has the prefix. With no such header, the body is no CloudEvent. */
  binary(body: unknown, prefix: 'ce_' | 'ce-', header: (name: string) => string | undefined): Envelope {
    const values = ATTRIBUTES.map((name) => header(prefix + name));
    if (values.every((value) => value === undefined)) return { data: body, path: [] };
    const attributes = Object.fromEntries(
      ATTRIBUTES.map((name, at) => [
        name,
        parseInput(this.schema.shape[name] as z.ZodType, values[at], [prefix + name]),
      ]),
    ) as Attributes;
    return { attributes, data: body, path: [], traceparent: header(`${prefix}traceparent`) };
  }
}

export function isStructured(body: unknown, contentType: string = ''): body is Record<string, unknown> {
  return isPlainObject(body) && ('specversion' in body || /^application\/cloudevents/i.test(contentType));
}
