import { Type, types, type Schema } from 'avsc';
import { isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { grouped, LIMITS } from '../input/limits';
import { avroType, type Unpack } from './logical-types';

type Options = NonNullable<Parameters<typeof Type.forSchema>[1]>;

/** A writer's schema, which reads Avro's binary form into the values that plain JSON would hold. */
export class AvroSchema {
  private readonly type: Type;
  private readonly unpackers = new Map<Type, Unpack>();
  private readonly visited = new WeakSet<object>();

  /** `texts` are the schemas that it refers to, and last itself. */
  constructor(
    private readonly name: string,
    texts: readonly string[],
  ) {
    const options: Options = {
      registry: { long: new RoughLong() },
      wrapUnions: true,
      typeHook: (schema, inner) => this.build(schema, inner),
    };
    try {
      this.type = texts.map((text) => Type.forSchema(JSON.parse(text) as Schema, options)).at(-1)!;
    } catch (error) {
      throw InputError.at('', `${name} is not valid Avro: ${brief(error)}`);
    }
  }

  read(bytes: Buffer): unknown {
    try {
      return this.plain(this.type, this.type.fromBuffer(bytes), 0);
    } catch (error) {
      throw InputError.at(
        '',
        `the bytes cannot be read as Avro of ${this.name} (${brief(error)}). ` +
          "Check that SCHEMA_REGISTRY_URL is the producer's registry",
      );
    }
  }

  private build(schema: unknown, options: Options): Type | undefined {
    if (!isPlainObject(schema) || this.visited.has(schema)) return undefined;
    this.visited.add(schema);
    // Reading needs no defaults, and registries hold many that avsc would refuse.
    if (Array.isArray(schema.fields)) for (const field of schema.fields.filter(isPlainObject)) delete field.default;

    const written = schema as Schema;
    let type: Type;
    if (schema.type === 'long') type = new RoughLong();
    else if (schema.type === 'array') type = new BoundedArray(written, options);
    else if (schema.type === 'map') type = new BoundedMap(written, options);
    else type = Type.forSchema(written, options);
    const unpack = avroType(schema);
    if (unpack) this.unpackers.set(type, unpack);
    return type;
  }

  private plain(type: Type, value: unknown, depth: number): unknown {
    if (value === null) return null;
    if (depth > LIMITS.nesting) throw new Error(`nested deeper than the limit of ${LIMITS.nesting} levels`);
    const inner = (of: Type, item: unknown): unknown => this.plain(of, item, depth + 1);
    if (type instanceof types.WrappedUnionType) {
      const branch = value as { constructor: { type: Type }; unwrap(): unknown };
      return this.plain(branch.constructor.type, branch.unwrap(), depth);
    }
    if (type instanceof types.RecordType) {
      const record = value as Record<string, unknown>;
      return Object.fromEntries(type.fields.map((field) => [field.name, inner(field.type, record[field.name])]));
    }
    if (type instanceof BoundedArray) return (value as unknown[]).map((item) => inner(type.itemsType, item));
    if (type instanceof BoundedMap) {
      const entries = value as [string, unknown][];
      return Object.fromEntries(entries.map(([key, item]) => [key, inner(type.valuesType as Type, item)]));
    }
    return this.unpackers.get(type)?.(value) ?? value;
  }
}

function brief(error: unknown): string {
  return (error as Error).message.slice(0, 200);
}

// The three types below replace `_read`, which avsc does not declare. A test holds each to its reason.

/** avsc's cursor in the bytes. */
interface Tap {
  readLong(): number;
  readString(): string;
  isValid(): boolean;
  /** Ours: the entries of all lists and maps so far. */
  entries?: number;
}

interface Reading {
  _read(tap: Tap): unknown;
}

/** avsc refuses a long beyond 2^53, and each of Debezium's rows has one: its time in nanoseconds. */
class RoughLong extends types.LongType {
  _read(tap: Tap): number {
    return tap.readLong();
  }
}

/** avsc believes any count, so that five damaged bytes would take all the memory. */
class BoundedArray extends types.ArrayType {
  _read(tap: Tap): unknown[] {
    return readBlocks(tap, () => (this.itemsType as unknown as Reading)._read(tap));
  }
}

/** Gives entries, since avsc's object would lose a product named `__proto__`. */
class BoundedMap extends types.MapType {
  _read(tap: Tap): unknown[] {
    return readBlocks(tap, () => [tap.readString(), (this.valuesType as Reading)._read(tap)]);
  }
}

function readBlocks(tap: Tap, readEntry: () => unknown): unknown[] {
  const entries: unknown[] = [];
  for (let count = tap.readLong(); count !== 0; count = tap.readLong()) {
    // After a negative count stands the block's size in bytes.
    if (count < 0) tap.readLong();
    tap.entries = (tap.entries ?? 0) + Math.abs(count);
    if (!(tap.entries <= LIMITS.listsAndObjects))
      throw new Error(`more than the limit of ${grouped(LIMITS.listsAndObjects)} entries in lists and maps`);
    for (let left = Math.abs(count); left > 0 && tap.isValid(); left--) entries.push(readEntry());
  }
  return entries;
}
