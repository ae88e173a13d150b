import { quoted } from '../../input/fields';
import { grouped } from '../../input/limits';
import { fromThousandths, toThousandths } from '../../input/quantities';
import type { Row } from '../table';
import type { Understood } from '../understood.schema';

const ROWS_LISTED = 10;
const REASONS_LISTED = 30;

interface Tally {
  rows: number[];
  rowCount: number;
  lastRow?: number;
  thousandths: number;
}

/** All that a file holds and its demand does not, for the user to check. */
export class LeftOut {
  /** Rows that hold no demand: titles, labelled totals, footnotes. */
  readonly passedOver: string[] = [];
  readonly notes: string[] = [];
  private readonly tallies = new Map<string, Tally>();

  passOver({ number, cells }: Row, reason: string): void {
    this.passedOver.push(`row ${number} (${quoted(String(cells.values()[0]))}): ${reason}`);
  }

  /** A quantity that a reader of the file might have expected to count. */
  add(reason: string, row: number | undefined, quantity: number): void {
    const key =
      this.tallies.size < REASONS_LISTED || this.tallies.has(reason) ? reason : 'further reasons of these kinds';
    const tally = this.tallies.get(key) ?? { rows: [], rowCount: 0, thousandths: 0 };
    this.tallies.set(key, tally);
    tally.thousandths += toThousandths(quantity);
    if (row === undefined || row === tally.lastRow) return;
    tally.lastRow = row;
    if (++tally.rowCount <= ROWS_LISTED) tally.rows.push(row);
  }

  quantities(): NonNullable<Understood['leftOut']> {
    return [...this.tallies].map(([reason, { rows, rowCount, thousandths }]) => {
      const quantity = fromThousandths(thousandths);
      const more = rowCount > rows.length ? ` and ${grouped(rowCount - rows.length)} more` : '';
      const where = rowCount > 0 ? ` in ${rows.map((row) => `row ${row}`).join(', ')}${more}` : '';
      return { reason, quantity, rowCount, rows, message: `a quantity of ${grouped(quantity)}${where}: ${reason}` };
    });
  }
}
