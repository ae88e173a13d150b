import { InvalidArgumentError } from 'commander';

/** Reads the value of --time-limit. */
export function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('It must be a number of seconds above 0.');
  return value;
}
