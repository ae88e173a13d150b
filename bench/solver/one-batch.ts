import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../../src/input/limits';
import { solve, type Problem } from '../../src/solver';
import { plainModel } from '../../test/support/solver/plain-milp';
import { agreement } from './agreement';
import { chart } from './chart';
import { SOLVERS, type Result, type Results, type Solver } from './result';
import { figure, geometricMean, HEADER, over, ratios, tableRows } from './table';
import { wholeProcess } from './whole-process';
import { withOneDayChanged, works, type Settings, type Work } from './works';

const PYTHON_MODULES = { highspy: 'highspy', cpsat: 'ortools.sat.python.cp_model' } as const;
const DEFAULT_CAP_SECONDS = 30;
export const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

type InPython = keyof typeof PYTHON_MODULES;
type Measured = Work & { results: Results };

/** Prints the figures of the one-batch solver in Markdown. */
export async function runOneBatch(settings: Settings, machine: string): Promise<void> {
  const { python, only = '', cap = DEFAULT_CAP_SECONDS, into } = settings;
  if (into && !FIGURES.test(readFileSync(into, 'utf8'))) throw new Error(`${into} has no marks for the figures`);
  const inPython = (['highspy', 'cpsat'] as const).filter((solver) => {
    const found = spawnSync(python, ['-c', `import ${PYTHON_MODULES[solver]}`]).status === 0;
    if (!found) console.log(`${SOLVERS[solver]} is left out: ${python} cannot import ${PYTHON_MODULES[solver]}.`);
    return found;
  });
  if (!settings.line || !settings.orders) console.log('The real orders are left out: they need --line and --orders.');

  const printed: string[] = [];
  const print = (text: string): void => console.log(printed[printed.push(text) - 1]);
  const measured: Measured[] = [];
  for (const work of works(settings).filter(({ name }) => name.includes(only))) {
    if (measured.length === 0) print(`\n${HEADER}`);
    measured.push({ ...work, results: await measure(work, cap, python, inPython) });
    print(tableRows(work.name, measured.at(-1)!.results));
  }
  const { text, agrees } = agreement(measured);
  const sentences = [
    ...severalDays(measured),
    ...('whole process'.includes(only) ? [wholeProcess()] : []),
    ...(measured.length > 0 ? [text] : []),
    `Measured on ${machine} from seed ${settings.seed}, with baselines stopped at ${cap} s.`,
  ];
  print(`\n${sentences.map((sentence) => `- ${sentence}`).join('\n')}\n`);
  if (!agrees) process.exitCode = 1;
  if (into)
    writeFileSync(
      into,
      readFileSync(into, 'utf8').replace(FIGURES, () => `${printed.join('\n')}\n`),
    );

  const sizes = measured.flatMap(({ products, results }) => (products ? [{ products, results }] : []));
  if (sizes.length < 2) return;
  mkdirSync(dirname(settings.chart), { recursive: true });
  writeFileSync(settings.chart, chart(sizes));
  console.log(`The chart is in ${settings.chart}.`);
}

async function measure(work: Work, cap: number, python: string, inPython: InPython[]): Promise<Results> {
  const results: Results = {};
  const add = (solver: Solver, command: string, args: string[], input: object): void => {
    const output = execFileSync(command, args, { input: JSON.stringify(input), stdio: ['pipe', 'pipe', 'inherit'] });
    (results[solver] ??= []).push(JSON.parse(String(output).trim().split('\n').at(-1)!) as Result);
  };
  const inNode = (solver: Solver, seconds: number, problem: Problem): void =>
    add(solver, process.execPath, [...process.execArgv, join(__dirname, 'measure.ts'), solver, `${seconds}`], problem);
  const limit = work.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS;

  for (let at = 0; at < work.count; at++) {
    const given = await work.problem(at);
    const problem = work.replans ? withOneDayChanged(given, at) : given;
    inNode('own', limit, problem);
    if (work.replans) {
      const last = await solve(given);
      const days = problem.days.map((day, on) => ({ ...day, preferredRunTime: last.days[on]!.runTime }));
      inNode('replan', limit, { ...problem, days });
    }
    if (at < work.baselines[0]) inNode('milp', cap, problem);
    for (const solver of at < work.baselines[1] ? inPython : [])
      add(solver, python, [join(__dirname, 'baseline.py'), solver, String(cap)], plainModel(problem));
  }
  return results;
}

function severalDays(measured: Measured[]): string[] {
  const chosen = measured.filter(({ severalDays }) => severalDays);
  if (chosen.length < 2) return [];
  const [own, milp] = [chosen.flatMap(({ results }) => results.own!), chosen.flatMap(({ results }) => results.milp!)];
  const mean = (when: 'cold' | 'warm'): string => over(milp) + figure(geometricMean(ratios(milp, own, when)));
  const range = `${chosen[0]!.name} to ${chosen.at(-1)!.name}`;
  return [`From ${range}, the plain MILP takes ${mean('cold')} times as long cold, and ${mean('warm')} times warm.`];
}
