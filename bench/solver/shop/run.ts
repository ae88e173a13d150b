import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { plainShop } from '../../../test/support/solver/plain-shop';
import { SOLVERS, type Result, type Results } from './result';
import { disagreements, HEADER, summary, tableRows, type Row } from './table';
import { works, type ShopSettings } from './works';

const PYTHON_MODULES: Record<string, string> = { highspy: 'highspy', cpsat: 'ortools.sat.python.cp_model' };

function resultOf(command: string, args: string[], input?: string): Result {
  const output = execFileSync(command, args, { input, encoding: 'utf8', stdio: ['pipe', 'pipe', 'inherit'] });
  return JSON.parse(output.split('\n').findLast((line) => line.startsWith('{'))!) as Result;
}

/** Prints the table of the shop's works, one process at a time. */
export async function runShop(settings: ShopSettings): Promise<void> {
  const { python = 'python3', only = '' } = settings;
  const missing = (['highspy', 'cpsat'] as const).filter(
    (solver) => spawnSync(python, ['-c', `import ${PYTHON_MODULES[solver]}`]).status !== 0,
  );
  for (const solver of missing)
    console.log(`${SOLVERS[solver]} is left out: ${python} cannot import ${PYTHON_MODULES[solver]}.`);
  if (!settings.shop || !settings.orders) console.log('The real orders are left out: they need --shop and --orders.');

  console.log(`Baselines stop at ${settings.cap} s.\n\n${HEADER}`);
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
  console.log(`\n${[...summary(rows), ...faults].join('\n')}`);
  if (faults.length > 0) process.exitCode = 1;
}
