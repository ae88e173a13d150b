import { existsSync, realpathSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../input/input-error';
import type { Plan } from '../model/plan.schema';
import { advise, solve, toLpFile, type Progress, type ShopAdvice as Advice, type ShopProblem } from '../solver';
import { readProblem } from '../solver/read-problem';
import { readShop } from '../solver/shop/read-shop';
import { inFile, writeOutput } from './files';
import { planTable } from './plan-table';
import { progressText } from './progress-text';
import { readSolveInput, type SolveInput } from './solve-input';
import type { SolveFlags } from './solve-flags';
import { showStatus, tell } from './status-line';
import { printable } from './text-table';
import { batchesText, counted, dateRange, productsText, understoodLines, understoodText } from './understood-text';

type Writer = (plan: Plan, input: SolveInput) => Promise<string | Uint8Array>;

const WRITERS: Record<string, Writer> = {
  '.xlsx': async (plan, input) => (await import('../spreadsheets/plan/plan-workbook.js')).planToWorkbook(plan, input),
  '.csv': async (plan) => (await import('../spreadsheets/plan/plan-csv.js')).planToCsv(plan),
  '.json': (plan) => Promise.resolve(`${JSON.stringify(plan)}\n`),
};

export async function runSolve(file: string, flags: SolveFlags): Promise<void> {
  const writer = flags.out === undefined ? undefined : WRITERS[extname(flags.out).toLowerCase()];
  if (flags.out !== undefined && !writer) throw InputError.at('--out', 'the name must end in .xlsx, .csv or .json');
  checkOutputs({ '--out': flags.out, '--export-lp': flags.exportLp }, [
    file,
    flags.demand,
    flags.products,
    flags.batches,
  ]);

  const input = await readSolveInput(file, flags);
  if (flags.dryRun) return void process.stdout.write(await inFile(file, () => dryRun(input, flags)));
  const { understood, leftOut, timeUnit } = input;
  const problem = input.problem as ShopProblem;
  if (understood) tell([...understoodLines(flags.demand!, understood), ...leftOut]);
  if (flags.exportLp !== undefined) await writeOutput(flags.exportLp, await inFile(file, () => toLpFile(problem)));

  const timeLimitSeconds = flags.timeLimit;
  let plan: Plan & { advice?: Advice };
  try {
    const onProgress = (progress: Progress): void => showStatus(progressText(progress, timeLimitSeconds));
    plan = await inFile(file, () => solve(problem, { timeLimitSeconds, onProgress }));
    if (flags.advise) {
      showStatus(`Trying changes to the limits, for up to ${timeLimitSeconds} s`);
      plan = { ...plan, advice: await advise(problem, { timeLimitSeconds, timeUnit }) };
    }
  } finally {
    showStatus('');
  }

  // The file comes first: a reader such as `head` ends the process when it closes the pipe.
  if (writer) await writeOutput(flags.out!, await writer(plan, input));
  process.stdout.write(
    flags.json
      ? `${JSON.stringify(plan)}\n`
      : planTable(plan, { timeUnit, batches: problem.batches }) + (plan.advice ? adviceText(plan.advice) : ''),
  );
}

/** Done before solving, so that a slip costs neither the wait nor an input file. */
function checkOutputs(outputs: Record<string, string | undefined>, inputs: (string | undefined)[]): void {
  const identity = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const used = new Set(inputs.filter((path) => path !== undefined).map(identity));
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (!existsSync(dirname(path))) throw InputError.at(flag, `the folder ${dirname(path)} does not exist`);
    if (used.has(identity(path))) throw InputError.at(flag, `would overwrite ${path}, which this command also uses`);
    used.add(identity(path));
  }
}

function dryRun(
  { problem: given, understood, leftOut }: SolveInput,
  { json, products: productsFile, batches: batchesFile }: SolveFlags,
): string {
  const { problem, model } = readProblem(given);
  // Only building the model finds demand for an unknown product, and sums past exact arithmetic.
  if (!model) readShop(problem);
  if (json) return `${JSON.stringify({ understood, leftOut, problem })}\n`;
  const { products, days } = problem;
  const dates = dateRange({ dateCount: days.length, firstDate: days[0]!.date, lastDate: days.at(-1)!.date });
  const lines = [...leftOut, `A plan would cover ${counted(products.length, 'product')} on ${dates}.`];
  const parts = [
    understood && understoodText(understood),
    productsFile && productsText(products),
    batchesFile && batchesText((problem as ShopProblem).batches ?? []),
    lines.map(printable).join('\n'),
  ];
  return `${parts.filter(Boolean).join('\n')}\n`;
}

function adviceText({ suggestions, complete }: Advice): string {
  const lines = suggestions.map(({ message }) => `- ${printable(message)}`);
  if (lines.length === 0) lines.push('None of the changes that were tried gains anything.');
  if (!complete) lines.push('The time limit came before every change was tried.');
  return `\nWhat would help:\n${lines.join('\n')}\n`;
}
