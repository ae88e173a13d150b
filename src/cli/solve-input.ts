import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { readJsonFile } from '../input/json';
import { parseInput } from '../input/parse';
import type { Product } from '../solver/problem.schema';
import type { Understood } from '../spreadsheets/understood.schema';
import { fileName, readInput } from './files';
import { sheetOptionsOf } from './sheet-flags';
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
  if ([file, flags.demand, flags.products].filter((path) => path === '-').length > 1)
    throw InputError.at('', 'only one file can come from standard input');
  const products = flags.products === undefined ? undefined : await readProducts(flags.products, flags);
  const readDocument = (bytes: Buffer): unknown => {
    const json = readJsonFile(bytes);
    if (!isPlainObject(json)) return json;
    if (flags.demand === undefined && 'maxRunTime' in json && !('days' in json))
      throw InputError.at('', "holds a line's settings, which have no demand; add --demand FILE");
    if (flags.demand !== undefined && 'days' in json)
      throw InputError.at('', "holds a problem with its own days, but --demand goes with a line's settings");
    return products ? { ...json, products } : json;
  };
  if (/\.(csv|tsv|xlsx)$/i.test(file))
    throw InputError.at(file, `a spreadsheet goes with a line's settings: solve LINE.json --demand ${file}`);
  if (flags.demand !== undefined) return readLineInput(file, readDocument, flags.demand, flags);
  return { problem: await readInput(file, readDocument), leftOut: [] };
}

async function readProducts(path: string, flags: SolveFlags): Promise<Product[]> {
  const { readProductsFile } = await import('../spreadsheets/products-file.js');
  const { decimal } = await sheetOptionsOf(flags);
  return readInput(path, (bytes) => readProductsFile(bytes, { decimal, sheet: flags.productsSheet }));
}

async function readLineInput(
  file: string,
  readDocument: (bytes: Buffer) => unknown,
  demandFile: string,
  flags: SolveFlags,
): Promise<SolveInput> {
  const [{ lineSettingsSchema }, { lastHorizonDay, lineProblem }, { readDemandFile }] = await Promise.all([
    import('../service/lines/line-settings.schema.js'),
    import('../service/lines/line-problem.js'),
    import('../spreadsheets/demand/demand-file.js'),
  ]);
  const options = await sheetOptionsOf(flags);
  const settings = await readInput(file, (bytes) => parseInput(lineSettingsSchema, readDocument(bytes)));
  const knownProducts = settings.products.map(({ id }) => id);
  const { days, understood } = await readInput(demandFile, (bytes) =>
    readDemandFile(bytes, { ...options, knownProducts }),
  );

  const { unknownProducts, products } = understood;
  const ids = (list: string[]): string => firstFew(list.map(quoted));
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

  const datesLeftOut = (why: string, isOut: (date: string) => boolean): string | false => {
    const dates = days.map(({ date }) => date).filter(isOut);
    return (
      dates.length > 0 &&
      `Left out ${dateRange({ dateCount: dates.length, firstDate: dates[0]!, lastDate: dates.at(-1)! })} ${why}.`
    );
  };
  const named = new Set(products.map(({ id }) => id));
  const unnamed = knownProducts.filter((id) => !named.has(id));
  const leftOut = [
    datesLeftOut('before the startDate', (date) => date < firstDay),
    datesLeftOut(`past the horizon of ${counted(settings.horizonDays, 'day')}`, (date) => date > lastDay),
    unknownProducts.length > 0 &&
      `Left out ${counted(unknownProducts.length, 'product')} that the line does not have: ${ids(unknownProducts)}.`,
    unnamed.length > 0 && `The file does not name ${counted(unnamed.length, 'product')} of the line: ${ids(unnamed)}.`,
  ].filter((line) => line !== false);
  return { problem: posed.problem, name: settings.name, timeUnit: settings.timeUnit, understood, leftOut };
}
