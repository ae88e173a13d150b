import { isCalendarDate } from '../../../src/input/dates';
import { numberText, quantityFault, runTimeFault, typedNumber } from '../ui/format';

/** One reading of a form. Faults are by field, named as the service names them: `products[2].rate`. */
export interface Reading {
  timeUnit: string;
  faults: Map<string, string>;
}

/** The way of one setting into a form and back. What is left empty is left out. */
export interface Codec<Stored, Typed> {
  show: (stored: Stored | undefined) => Typed;
  read: (typed: Typed, path: string, reading: Reading) => Stored | undefined;
}

export type TypedOf<Of> = Of extends { show: (stored: never) => infer Typed } ? Typed : never;

export function required<Stored, Typed>({ show, read }: Codec<Stored, Typed>): Codec<Stored, Typed> {
  return {
    show,
    read: (typed, path, reading) => {
      const stored = read(typed, path, reading);
      if (stored === undefined && !reading.faults.has(path)) reading.faults.set(path, 'is required');
      return stored;
    },
  };
}

export const text: Codec<string, string> = { show: (stored) => stored ?? '', read: (typed) => typed || undefined };

export const date: Codec<string, string> = {
  show: text.show,
  read: (typed, path, { faults }) => {
    if (typed && !isCalendarDate(typed)) faults.set(path, 'must be a real date');
    return typed || undefined;
  },
};

export const flag: Codec<boolean, boolean> = { show: (stored) => stored ?? false, read: (typed) => typed || undefined };

/** Empty text stands for "not set", so that a default is never written down as if it had been chosen. */
export function choice<Value extends string>(): Codec<Value, Value | ''> {
  return { show: (stored) => stored ?? '', read: (typed) => typed || undefined };
}

function number(faultOf: (typed: string, reading: Reading) => string | undefined): Codec<number, string> {
  return {
    show: numberText,
    read: (typed, path, reading) => {
      const fault = faultOf(typed, reading);
      if (fault) reading.faults.set(path, fault);
      return fault ? undefined : (typedNumber(typed) as number | undefined);
    },
  };
}

export const quantity = number(quantityFault);
export const positive = number((typed) => (typedNumber(typed) === 0 ? 'must be above 0' : quantityFault(typed)));
export const count = number((typed) => runTimeFault(typed, undefined));
export const runTime = number((typed, { timeUnit }) => runTimeFault(typed, timeUnit));

export function list<Stored, Typed>(item: Codec<Stored, Typed>, key?: keyof Stored & string): Codec<Stored[], Typed[]> {
  return {
    show: (stored = []) => stored.map((each) => item.show(each)),
    read: (typed, path, reading) => {
      const items = typed.map((each, at) => item.read(each, `${path}[${at}]`, reading));
      const seen = new Set<unknown>();
      if (key)
        items.forEach((each, at) => {
          const name = each?.[key];
          if (name !== undefined && seen.has(name)) reading.faults.set(`${path}[${at}].${key}`, 'stands above too');
          seen.add(name);
        });
      const given = items.filter((each) => each !== undefined);
      return given.length > 0 ? given : undefined;
    },
  };
}

/** One for every field of the service's schema: a field that is added there fails to compile until it has one. */
type Codecs<Stored> = {
  [Field in keyof Required<Stored>]: {
    show: (stored: NonNullable<Stored[Field]> | undefined) => unknown;
    read: (typed: never, path: string, reading: Reading) => Stored[Field] | undefined;
  };
};

/** Fields without a codec, which a newer service may send, pass through both ways as they are. */
export function fields<Stored extends object>() {
  return <Each extends Codecs<Stored>>(
    codecs: Each,
  ): Codec<Stored, { [Field in keyof Each]: TypedOf<Each[Field]> }> => {
    type Plain = Record<string, unknown>;
    const entries = Object.entries(codecs as Plain) as [string, Codec<unknown, unknown>][];
    return {
      show: (stored) => {
        const typed: Plain = { ...stored };
        for (const [field, codec] of entries) typed[field] = codec.show(typed[field] ?? undefined);
        return typed as never;
      },
      read: (typed, path, reading) => {
        const stored: Plain = { ...typed };
        for (const [field, codec] of entries)
          stored[field] = codec.read(stored[field], path ? `${path}.${field}` : field, reading);
        return Object.values(stored).some((value) => value !== undefined) ? (stored as Stored) : undefined;
      },
    };
  };
}
