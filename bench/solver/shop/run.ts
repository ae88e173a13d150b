import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainShop } from '../../../test/support/solver/plain-shop';
import { FIGURES } from '../one-batch';
import type { Settings } from '../works';
import { SOLVERS, type Result, type Results } from './result';
import { disagreements, HEADER, summary, tableRows, type Row } from './table';
import { works } from './works';

const DEFAULT_CAP_SECONDS = 20;
const PYTHON_MODULES: Record<string, string> = { highspy: 'highspy', cpsat: 'ortools.sat.python.cp_model' };

function resultOf(command: string, args: string[], input?: string): Result {
  const output = execFileSync(command, args, { input, encoding: 'utf8', stdio: ['pipe', 'pipe', 'inherit'] });
  return JSON.parse(output.split('\n').findLast((line) => line.startsWith('{'))!) as Result;
}

/** Prints the table of the shop's works, one process at a time. */
export async function runShop(given: Settings, machine: string): Promise<void> {
  const settings = { ...given, cap: given.cap ?? DEFAULT_CAP_SECONDS };
  const { python, only = '', shopInto: page, seed, cap } = settings;
  if (page && !FIGURES.test(readFileSync(page, 'utf8'))) throw new Error(`${page} has no marks for the figures`);
  const missing = (['highspy', 'cpsat'] as const).filter(
    (solver) => spawnSync(python, ['-c', `import ${PYTHON_MODULES[solver]}`]).status !== 0,
  );
  for (const solver of missing)
    console.log(`${SOLVERS[solver]} is left out: ${python} cannot import ${PYTHON_MODULES[solver]}.`);
  if (!settings.shop || !settings.orders) console.log('The real orders are left out: they need --shop and --orders.');

  console.log(`\n${HEADER}`);
  const rows: Row[] = [];
  for (const [place, work] of works(settings).entries()) {
    if (!work.name.includes(only)) continue;
    const [problem, results] = [await work.problem(), {} as Results];
    for (const solver of work.solvers.filter((each) => !missing.some((other) => other === each))) {
      const inNode = [...process.execArgv, join(__dirname, 'measure.ts'), `${place}`, solver, JSON.stringify(settings)];
      const inPython = [join(__dirname, 'baseline.py'), solver, `${settings.cap}`];
      results[solver] =
        solver in PYTHON_MODULES
          ? resultOf(python, inPython, JSON.stringify(plainShop(problem)))
          : resultOf(process.execPath, inNode);
    }
    rows.push({ work, problem, results });
    console.log(tableRows(rows.at(-1)!));
  }
  const faults = rows.flatMap(disagreements);
  const method = `Measured on ${machine} from seed ${seed}, each solve in a new process, with baselines stopped at ${cap} s.`;
  const sentences = [...summary(rows), ...faults, method].map((sentence) => `- ${sentence}`).join('\n');
  console.log(`\n${sentences}`);
  const figures = `\n${[HEADER, ...rows.map(tableRows)].join('\n')}\n\n${sentences}\n\n`;
  if (page)
    writeFileSync(
      page,
      readFileSync(page, 'utf8').replace(FIGURES, () => figures),
    );
  if (faults.length > 0) process.exitCode = 1;
}
