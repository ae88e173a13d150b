import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { readJsonFile } from '../input/json';
import { grouped } from '../input/limits';
import { parseInput } from '../input/parse';
import { roundQuantity } from '../input/quantities';
import type { Solver } from '../ledger/books';
import { idsOf } from '../ledger/line/product-ids';
import { lineSettingsSchema, type LineSettings } from '../ledger/line/settings.schema';
import { replay, type Replayed } from '../ledger/replay';
import { solve } from '../solver';
import { readDemandFile } from '../spreadsheets/demand/demand-file';
import { fileName, inFile, readInput } from './files';
import { withSheets } from './line-sheets';
import type { ReplayFlags } from './replay-flags';
import { sheetOptionsOf } from './sheet-flags';
import { showStatus, tell } from './status-line';
import { textTable } from './text-table';
import { counted, firstFew, understoodLines } from './understood-text';

export async function runReplay(lineFile: string, ordersFile: string, flags: ReplayFlags): Promise<void> {
  if ([lineFile, ordersFile, flags.products, flags.batches].filter((path) => path === '-').length > 1)
    throw InputError.at('', 'only one file can come from standard input');
  if (/\.(csv|tsv|xlsx)$/i.test(lineFile))
    throw InputError.at(lineFile, "the line's settings come first: replay LINE.json ORDERS");
  const json = await readInput(lineFile, readSettings);
  const document = isPlainObject(json) ? await withSheets(json, flags) : json;
  const line = await inFile(lineFile, () => parseInput(lineSettingsSchema, document));
  const knownProducts = line.products.flatMap(idsOf);
  const options = { ...(await sheetOptionsOf(flags)), knownProducts, firstOpenDay: line.startDate ?? undefined };
  const { days, understood } = await readInput(ordersFile, (bytes) => readDemandFile(bytes, options));

  const { products, unknownProducts, firstDate, lastDate } = understood;
  const startDate = line.startDate ?? firstDate;
  const refuse = (why: string): InputError => InputError.at(fileName(ordersFile), why);
  const unknown = firstFew(unknownProducts.map(quoted));
  if (unknownProducts.length === products.length)
    throw refuse(`none of its products (${unknown}) is one of the line's`);
  if (lastDate < startDate) throw refuse(`it ends on ${lastDate}, before the line's startDate, ${startDate}`);
  const { known = line.horizonDays } = flags;
  const early = days.filter(({ date }) => date < startDate).length;
  tell(
    [
      ...understoodLines(ordersFile, understood),
      early > 0 && `Left out ${counted(early, 'date')} before the startDate.`,
      startDate < firstDate && `The line starts on ${startDate}, and has no orders until ${firstDate}.`,
      unknownProducts.length > 0 &&
        `Left out ${counted(unknownProducts.length, 'product')} that the line does not have: ${unknown}.`,
      known > line.horizonDays && `The horizon is raised from ${line.horizonDays} to the ${known} days that are known.`,
    ].filter((text) => text !== false),
  );

  const solveInTime: Solver = (problem) => solve(problem, { timeLimitSeconds: flags.timeLimit });
  const onDay = (done: number, all: number, date: string): void =>
    showStatus(`Planning ${date}, day ${done + 1} of ${all}`);
  try {
    const result = await inFile(lineFile, () =>
      replay({ ...line, startDate }, days, { known, solve: solveInTime, onDay }),
    );
    process.stdout.write(`${flags.json ? JSON.stringify(result) : replayTable(result, line, known)}\n`);
  } finally {
    showStatus('');
  }
}

/** What GET gave for a line can be replayed as it is, id and all. */
function readSettings(bytes: Buffer): unknown {
  const json = readJsonFile(bytes);
  if (isPlainObject(json)) {
    if ('days' in json)
      throw InputError.at('', "holds a problem with its own days, but replay takes a line's settings");
    delete json.id;
  }
  return json;
}

function replayTable(result: Replayed, { batches, products, timeUnit = '' }: LineSettings, known: number): string {
  const { days, demand, delivered, onTime, runTime, changeovers, steadiness } = result;
  const share = (part: number, whole: number): string => (whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '');
  const ofDemand = (label: string, quantity: number): string[] => [
    label,
    grouped(roundQuantity(quantity)),
    share(quantity, demand),
  ];
  const ofRuns = (label: string, count: number): string[] => [label, grouped(count), share(count, steadiness.compared)];
  const rows = [
    ['Ordered', grouped(demand), ''],
    ofDemand('Delivered', delivered),
    ...(products.some(({ maxDelayDays }) => maxDelayDays)
      ? [ofDemand('  on time', onTime), ofDemand('  late', delivered - onTime)]
      : []),
    ofDemand('Not delivered', demand - delivered),
    ['Run time', grouped(runTime), timeUnit],
    ...(batches ? [['Changeovers', grouped(changeovers), '']] : []),
    ...(steadiness.compared > 0
      ? [
          ["A machine's next 3 days, against the morning before", grouped(steadiness.compared), ''],
          ofRuns(batches ? '  with other batches' : '  started or cancelled', steadiness.otherBatches),
          ofRuns('  with only other run times', steadiness.otherRunTimes),
        ]
      : []),
  ];
  return `${counted(days, 'day')}, with the orders of ${counted(known, 'day')} known each morning\n\n${textTable(rows, 'lrl')}`;
}
