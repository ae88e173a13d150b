import type { DemandUpdate } from '../ledger/facts/update.schema';
import type { DemandPreview, DemandReceipt } from '../service/demand/demand.schema';
import { grouped } from '../input/limits';
import { fromThousandths, toThousandths } from '../input/quantities';
import { textTable } from './text-table';
import { counted, firstFew } from './understood-text';

const ROWS_LISTED = 50;

/** Such as "6 updates for extruder-1". */
export function updatesSummary(updates: DemandUpdate[]): string {
  return `${counted(updates.length, 'update')} for ${firstFew([...new Set(updates.map(({ lineId }) => lineId))])}`;
}

export function updatesText(updates: DemandUpdate[]): string {
  const rows = updates.slice(0, ROWS_LISTED).map(({ lineId, date, mode, demand }) => {
    const quantities = Object.values(demand);
    const total = fromThousandths(quantities.reduce((sum, quantity) => sum + toThousandths(quantity), 0));
    return [lineId, date, mode ?? 'replace', grouped(quantities.length), grouped(total)];
  });
  return listed(['Line', 'Date', 'Mode', 'Products', 'Demand'], rows, 'lllrr', updates.length);
}

export function previewText(lineId: string, { changedDates, overwriteCount, overwrites }: DemandPreview): string {
  const changes = `Would change ${counted(changedDates.length, 'date')} of ${lineId}`;
  if (overwriteCount === 0) return `${changes}, and overwrite nothing.\n`;
  const rows = overwrites
    .slice(0, ROWS_LISTED)
    .map(({ date, productId, from, to }) => [date, productId, grouped(from), to === null ? 'none' : grouped(to)]);
  return `${changes}, and overwrite:\n${listed(['Date', 'Product', 'Stored', 'New'], rows, 'llrr', overwriteCount)}`;
}

/** An order that has moved stays on its old date too, unless the file is sent as a snapshot. */
export function unnamedText({ unnamed = [], unnamedCount, unnamedQuantity }: DemandPreview): string {
  if (unnamed.length === 0) return '';
  const rows = unnamed
    .slice(0, ROWS_LISTED)
    .map(({ date, productId, quantity }) => [date, productId, grouped(quantity)]);
  return (
    `Stored demand of ${grouped(unnamedQuantity)} that the file does not name would stay:\n` +
    listed(['Date', 'Product', 'Stored'], rows, 'llr', unnamedCount) +
    'If the file holds all the open demand, clear this with --mode snapshot.\n'
  );
}

/** A service of an earlier release gives none. */
export function notesOf({ notes = [], stale }: DemandPreview | DemandReceipt): string[] {
  const lines = notes.map(({ message }) => `Note: ${message}`);
  return stale
    ? [...lines, `Note: ${counted(stale, 'update')} changed nothing, as a stored revision is as high.`]
    : lines;
}

function listed(header: string[], rows: string[][], alignments: string, count: number): string {
  const more = count > rows.length ? `and ${grouped(count - rows.length)} more\n` : '';
  return `${textTable([header, ...rows], alignments)}\n${more}`;
}
