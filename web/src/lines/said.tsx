import { inLocale } from '../ui/format';
import { useLine } from './line-context';

/** A sentence of the service about the open line. In German, its "1,200" would read as little more than 1. */
export function Said({ children }: { children: string }): string {
  const { products, batches = [] } = useLine().line;
  const names = [...products.map(({ id }) => id), ...batches.flatMap(({ id, machine }) => [id, machine ?? id])];
  return inLocale(children, names);
}
