import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { readJsonFile } from '../input/json';
import { grouped } from '../input/limits';
import { parseInput } from '../input/parse';
import { fromThousandths, toThousandths, totalOf } from '../input/quantities';
import { idsOf } from '../ledger/line/product-ids';
import type { LineSettings } from '../ledger/line/settings.schema';
import type { DemandFile } from '../spreadsheets/demand/demand-file';
import type { Understood } from '../spreadsheets/understood.schema';
import { fileName, inFile, readInput } from './files';
import { withSheets } from './line-sheets';
import { refuseRowFlags, sheetOptionsOf, yesterday } from './sheet-flags';
import type { SolveFlags } from './solve-flags';
import { counted, dateRange, firstFew } from './understood-text';

export interface SolveInput {
  /** The solver checks it. */
  problem: unknown;
  name?: string;
  timeUnit?: string;
  understood?: Understood;
  /** What the demand file holds but the problem does not. */
  leftOut: string[];
}

export async function readSolveInput(file: string, flags: SolveFlags): Promise<SolveInput> {
  const { demand, products, batches } = flags;
  if ([file, demand, products, batches].filter((path) => path === '-').length > 1)
    throw InputError.at('', 'only one file can come from standard input');
  if (/\.(csv|tsv|xlsx)$/i.test(file))
    throw InputError.at(file, `a spreadsheet goes with a line's settings: solve LINE.json --demand ${file}`);
  if (demand === undefined) refuseRowFlags(flags);

  const json = await readInput(file, (bytes) => checkedKind(readJsonFile(bytes), demand !== undefined));
  const document = isPlainObject(json) ? await withSheets(json, flags) : json;
  return demand === undefined ? { problem: document, leftOut: [] } : readLineInput(file, document, demand, flags);
}

function checkedKind(json: unknown, hasDemandFile: boolean): unknown {
  if (!isPlainObject(json)) return json;
  if (!hasDemandFile && 'maxRunTime' in json && !('days' in json))
    throw InputError.at('', "holds a line's settings, which have no demand; add --demand FILE");
  if (hasDemandFile && 'days' in json)
    throw InputError.at('', "holds a problem with its own days, but --demand goes with a line's settings");
  return json;
}

async function readLineInput(
  file: string,
  document: unknown,
  demandFile: string,
  flags: SolveFlags,
): Promise<SolveInput> {
  const [{ lineSettingsSchema }, { lastHorizonDay }, { lineProblem }, { readDemandFile }] = await Promise.all([
    import('../ledger/line/settings.schema.js'),
    import('../ledger/line/calendar.js'),
    import('../ledger/posing/line-problem.js'),
    import('../spreadsheets/demand/demand-file.js'),
  ]);
  const options = await sheetOptionsOf(flags);
  const settings = await inFile(file, () => parseInput(lineSettingsSchema, document));
  const knownProducts = settings.products.flatMap(idsOf);
  const read = await readInput(demandFile, (bytes) =>
    readDemandFile(bytes, { ...options, knownProducts, firstOpenDay: settings.startDate ?? yesterday() }),
  );

  const { days, understood } = read;
  const { unknownProducts, products } = understood;
  if (unknownProducts.length === products.length && !flags.dryRun)
    throw InputError.at(
      fileName(demandFile),
      `none of its products (${ids(unknownProducts)}) is one of the line's (${ids(knownProducts)})`,
    );
  const firstDay = settings.startDate ?? understood.firstDate;
  const lastDay = lastHorizonDay(settings, firstDay);
  const posed = lineProblem(settings, firstDay, days);
  if (!posed) {
    const horizon = `the line's startDate and horizonDays (${firstDay} to ${lastDay})`;
    throw InputError.at(fileName(demandFile), `none of its ${dateRange(understood)} is within ${horizon}`);
  }
  const leftOut = notPlanned(read, settings, firstDay, lastDay);
  return { problem: posed.problem, name: settings.name, timeUnit: settings.timeUnit, understood, leftOut };
}

const ids = (list: string[]): string => firstFew(list.map(quoted));

function notPlanned(
  { days, understood }: DemandFile,
  settings: LineSettings,
  firstDay: string,
  lastDay: string,
): string[] {
  const datesLeftOut = (why: string, isOut: (date: string) => boolean): string | false => {
    const out = days.filter(({ date }) => isOut(date));
    if (out.length === 0) return false;
    const total = out.flatMap(({ demand }) => Object.values(demand)).reduce((sum, one) => sum + toThousandths(one), 0);
    const dates = dateRange({ dateCount: out.length, firstDate: out[0]!.date, lastDate: out.at(-1)!.date });
    return `Left out ${dates} ${why}. Their demand is ${grouped(fromThousandths(total))}.`;
  };
  const { unknownProducts, products } = understood;
  const [named, unknown] = [new Set(products.map(({ id }) => id)), new Set(unknownProducts)];
  const unknownTotal = totalOf(
    products.filter(({ id }) => unknown.has(id)),
    'total',
  );
  const unnamed = settings.products
    .filter((product) => !idsOf(product).some((id) => named.has(id)))
    .map(({ id }) => id);
  return [
    datesLeftOut('before the startDate', (date) => date < firstDay),
    datesLeftOut(`past the horizon of ${counted(settings.horizonDays, 'day')}`, (date) => date > lastDay),
    unknown.size > 0 &&
      `Left out ${counted(unknown.size, 'product')} that the line does not have: ${ids(unknownProducts)}. ` +
        `Their demand is ${grouped(unknownTotal)}.`,
    unnamed.length > 0 && `The file does not name ${counted(unnamed.length, 'product')} of the line: ${ids(unnamed)}.`,
  ].filter((line) => line !== false);
}
