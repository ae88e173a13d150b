import { describe, isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { fieldPath } from '../input/parse';
import type { Fields } from './forms';
import type { Path } from './kind';

/** A plant's own names, from the setting FIELD_NAMES. */
export type FieldNames = readonly (readonly [field: string, name: string])[];

/** A field as a message has it. */
export interface Written {
  name: string;
  value: unknown;
  /** Whether the name is the plant's own. */
  own: boolean;
}

/** A name in the form that all its spellings share. */
export function folded(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

/** Finds the fields of one object under any of their names. */
export class Spelling {
  private readonly meanings = new Map<string, { field: string; own: boolean }>();

  constructor(fields: Fields, fieldNames: FieldNames) {
    const known = new Map([...fields.keys()].map((field) => [folded(field), field]));
    for (const [name, field] of known) this.meanings.set(name, { field, own: false });
    for (const [meant, name] of fieldNames) {
      const field = known.get(folded(meant));
      // With `quantity=qty,stock=qty`, the second is the one that a report means.
      const yields = field === 'quantity' && this.meanings.get(folded(name))?.own;
      if (field !== undefined && !yields) this.meanings.set(folded(name), { field, own: true });
    }
  }

  meaningOf(name: string): { field: string; own: boolean } | undefined {
    return this.meanings.get(folded(name));
  }

  /** The plant's own name goes first: a row may have a `quantity` beside the `open_qty` that is meant. */
  find(object: Record<string, unknown>, path: Path): Map<string, Written> {
    const found = new Map<string, Written>();
    const meant = Object.keys(object).flatMap((name) => {
      const meaning = this.meaningOf(name);
      return meaning ? [{ ...meaning, name, value: object[name] }] : [];
    });
    for (const { field, ...written } of meant.sort((a, b) => Number(b.own) - Number(a.own))) {
      const other = found.get(field);
      if (!other || (other.own === written.own && other.value === null)) found.set(field, written);
      else if (other.own === written.own && written.value !== null && !same(other.value, written.value)) {
        const fault = `is ${describe(written.value)}, but ${fieldPath([other.name])} is ${describe(other.value)}`;
        throw InputError.at(fieldPath([...path, written.name]), `${fault}. Both are read as ${field}: send one`);
      }
    }
    return found;
  }
}

function same(a: unknown, b: unknown): boolean {
  return isPlainObject(a) || Array.isArray(a) ? JSON.stringify(a) === JSON.stringify(b) : a === b;
}
