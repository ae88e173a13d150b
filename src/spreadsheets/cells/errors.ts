import { cellError, type Cell, type PlacedCell } from '../table';

/** Stands for a formula that was saved without its value, as scripts do. */
export const UNCALCULATED = '#UNCALCULATED!';

// As Excel and LibreOffice write them in each language, and the #### of a column that was too narrow.
const ERROR_VALUE = /^(#(N\/[AD]|NV|NA|GETTING_DATA|#{2,}|[¡¿]?[\p{Lu}/0_]{2,16}[!?])|Err:\d{3})$/u;

export function isErrorValue(cell: Cell): boolean {
  return typeof cell === 'string' && ERROR_VALUE.test(cell);
}

export function errorValueFault(cell: Cell): string | undefined {
  if (cell === UNCALCULATED)
    return 'is a formula with no saved value; open the workbook in a spreadsheet program and save it';
  return isErrorValue(cell) ? `holds the error ${cell}` : undefined;
}

export function refuseErrorValue(placed: PlacedCell): void {
  const fault = errorValueFault(placed.cell);
  if (fault !== undefined) throw cellError(placed, fault);
}
