import { identifies } from '../cells/kind-words';
import { withoutCells, type Cell, type Row } from '../table';
import { labelColumns, otherColumns, type Body } from './body';
import { markOf } from './running-sums';

const ROWS_SAMPLED = 200;
/** What databases and pivot tables write where a sum has no value of its own. */
const NO_VALUE =
  /^([(<[]?(null|\\N|nan|none|blank|all|todos|todas|tudo|alle|leer|tous|toutes|vide)[)>\]]?|[-*>=»]{1,9})$/i;

const isOrderNumber = (cell: Cell): boolean => /\d/.test(String(cell)) && !String(cell).includes(' ');

/**
 * The rows as the search for sums should see them: a filler such as "NULL", or "2 orders" in a column of order numbers,
 * says no more than an empty cell.
 */
export function withoutFillers(rows: Row[], body: Body): Row[] {
  const others = otherColumns(body);
  const numbered = others.filter((column) => {
    if (!identifies(body.layout.header.cells.get(column), false)) return false;
    const cells = rows.slice(0, ROWS_SAMPLED).flatMap((row) => row.cells.get(column) ?? []);
    return cells.filter(isOrderNumber).length * 2 > cells.length;
  });
  if (others.length === 0) return rows;
  return rows.map((row) => {
    const fillers = labelColumns(row, body).filter((column) => {
      const cell = row.cells.get(column)!;
      const isFiller = NO_VALUE.test(String(cell)) || (numbered.includes(column) && !isOrderNumber(cell));
      return isFiller && body.known.find(cell) === undefined && markOf(row, body)?.column !== column;
    });
    return fillers.length > 0 ? withoutCells(row, fillers) : row;
  });
}
