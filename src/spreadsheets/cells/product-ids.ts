import { LIMITS } from '../../input/limits';
import { cellError, trimmed, type Cell, type PlacedCell } from '../table';
import { refuseErrorValue } from './errors';

/** The line's ids, found by a cell's text even where spaces around it or the encoding of an accent differ. */
export class KnownProducts {
  private readonly ids = new Map<string, string>();

  constructor(ids: readonly string[] = []) {
    for (const id of ids) this.ids.set(trimmed(id).normalize(), id);
    for (const id of ids) this.ids.set(id, id);
  }

  get given(): boolean {
    return this.ids.size > 0;
  }

  find(cell: Cell | undefined): string | undefined {
    if (cell === undefined) return undefined;
    const text = String(cell);
    if (!this.given || this.ids.has(text)) return this.ids.get(text);
    // Odoo writes a product as "[its code] its name".
    return this.ids.get(text.normalize()) ?? this.ids.get(/^\[(.+?)\] /.exec(text.slice(0, 300))?.[1] ?? text);
  }
}

export function readProductId(placed: PlacedCell, noun: string = 'product'): string {
  refuseErrorValue(placed);
  const id = String(placed.cell);
  if (id.length > LIMITS.idLength)
    throw cellError(placed, `the ${noun} id is longer than the limit of ${LIMITS.idLength} characters`);
  if (/^\d[.,]\d+E\+\d\d$/i.test(id))
    throw cellError(placed, `the ${noun} id ${id} has lost digits in a spreadsheet program; format its column as text`);
  return id;
}
