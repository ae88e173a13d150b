import type { z } from 'zod';
import { InputError, type FieldError } from './input-error';
import { describe, fieldPath } from './values';

export { fieldPath };

const ERRORS_LISTED = 50;

// zod copies this for every value and sets `async` on the copy, which is quick only if the key is there already.
const PLAIN_MESSAGES = { error: plainMessage, async: false };

const KINDS: Record<string, string> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'an object',
  string: 'text',
};

/** Checks `value` against `schema`, or throws an InputError that names each field at fault below `path`. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  path: readonly PropertyKey[] = [],
): z.output<Schema> {
  const result = schema.safeParse(value, PLAIN_MESSAGES);
  if (result.success) return result.data;
  const errors = result.error.issues.slice(0, ERRORS_LISTED).flatMap((issue) => fieldErrors(issue, path));
  throw new InputError(errors.slice(0, ERRORS_LISTED));
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  if (issue.code === 'invalid_type')
    return `must be ${KINDS[issue.expected] ?? issue.expected}, not ${describe(issue.input)}`;
  if (issue.code === 'invalid_value') return `must be ${issue.values.join(' or ')}, not ${describe(issue.input)}`;
  if (issue.code === 'too_small' && issue.origin === 'number')
    return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
  if (issue.code === 'too_big' && issue.origin === 'number') return `must be at most ${issue.maximum}`;
  return undefined;
}

function fieldErrors(issue: z.core.$ZodIssue, above: readonly PropertyKey[]): FieldError[] {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys
      .slice(0, ERRORS_LISTED)
      .map((key) => ({ field: fieldPath([...path, key]), message: 'is not a known field' }));
  }
  if (issue.code === 'invalid_union') {
    // The form that the value has the type of is the one that its writer meant.
    const meant = issue.errors.find(
      (issues) => !issues.some((inner) => inner.code === 'invalid_type' && inner.path.length === 0),
    );
    if (meant) return meant.flatMap((inner) => fieldErrors(inner, path));
  }
  return [{ field: fieldPath(path), message: issue.message }];
}
