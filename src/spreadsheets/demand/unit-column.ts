import { unitName } from '../cells/kind-words';
import { isFigure } from '../cells/numbers';
import type { Cell, Table } from '../table';
import type { Layout } from './layout';

const ROWS_SAMPLED = 20;
const WITH_UNIT = /^(.{0,30}[\d-])\s?(\p{L}{1,12})\.?$/u;

function split(cell: Cell | undefined): { figure: string; unit: string } | undefined {
  const [, figure = '', unit = ''] = WITH_UNIT.exec(String(cell)) ?? [];
  return isFigure(figure) && unitName(unit) ? { figure, unit } : undefined;
}

/**
 * Where a list writes each quantity with its unit, as in "500 PC", moves the units to a column of their own, so that
 * they are checked and can be filtered. One such cell among plain numbers stays, and is refused.
 */
export function withUnitColumn(table: Table, layout: Layout): { table: Table; layout: Layout } {
  const { header, headerIndex, columns } = layout;
  const { quantity = -1 } = columns;
  const sample = [...table.rows(headerIndex + 1, headerIndex + 1 + ROWS_SAMPLED)].map(
    ({ cells }) => cells.get(quantity) ?? '',
  );
  if (sample.filter(split).length < 2 || sample.some(isFigure)) return { table, layout };

  let column = 0;
  for (const { cells, width } of table.rows()) column = Math.max(column, width, cells.keys().at(-1)! + 1);
  const rewritten = table.rewritten(({ number, cells }) => {
    if (number === header.number) return [...cells, [column, 'Unit']];
    const parts = number > header.number ? split(cells.get(quantity)) : undefined;
    if (!parts) return cells;
    return new Map([...cells, [quantity, parts.figure], [column, parts.unit]]);
  });
  const [newHeader] = rewritten.rows(headerIndex, headerIndex + 1);
  return { table: rewritten, layout: { ...layout, header: newHeader! } };
}
