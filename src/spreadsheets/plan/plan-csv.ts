import Papa from 'papaparse';
import type { Plan, PlannedRun } from '../../model/plan.schema';
import { hasRuns, isOfShop, measuresOf } from './measures';

const HEADER = ['date', 'runTime', 'product', 'produced', 'delivered', 'unmet', 'toOutlets', 'stock', 'limitedBy'];
const FORMULA_START = /^[=+\-@\t\r]/;

/**
 * One row for each date and product, with a day's reasons and runs in its first. A shop's columns come last, so that the
 * others keep their places. The byte order mark makes Excel read it as UTF-8.
 */
export function planToCsv(plan: Plan): string {
  const ids = plan.days[0]?.products.map(({ id }) => field(id)) ?? [];
  const [more, withRuns] = [measuresOf(plan).filter(isOfShop), hasRuns(plan)];
  const days = plan.days.map(({ date, runTime, runs = [], limitedBy, products }) => {
    const reasons = field(limitedBy.map(({ message }) => message).join('; '));
    const rows = products.map((product, at) => {
      const { produced, delivered, unmet, toOutlets, stock } = product;
      const row = [date, runTime, ids[at], produced, delivered, unmet, toOutlets, stock, at === 0 ? reasons : ''];
      for (const measure of more) row.push(product[measure] ?? 0);
      if (withRuns) row.push(at === 0 ? field(runs.map(runText).join('; ')) : '');
      return row.join();
    });
    return rows.join('\r\n');
  });
  const header = [...HEADER, ...more, ...(withRuns ? ['runs'] : [])];
  return `\ufeff${[header.join(), ...days].join('\r\n')}\r\n`;
}

function runText({ batchId, runTime, changeover }: PlannedRun): string {
  return `${batchId}: ${runTime}${changeover ? ' after a changeover' : ''}`;
}

// Only text goes through the library: it builds its output piece by piece, at many times the memory.
function field(text: string): string {
  return Papa.unparse([[text]], { escapeFormulae: FORMULA_START });
}
