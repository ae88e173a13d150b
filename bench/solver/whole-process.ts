import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { median } from './result';
import { duration } from './table';

const RUNS = 31;
const ROOT = join(__dirname, '..', '..');
const SOLVE = ['dist/cli/main.js', 'solve', 'examples/problem.json'];

/** One sentence on `solve` of the two-day example from start to exit, against a Node that does nothing. */
export function wholeProcess(): string {
  const commands = [['-e', '0'], SOLVE, [...SOLVE, '--json']];
  const times = commands.map((): number[] => []);
  for (let run = 0; run < RUNS; run++) {
    commands.forEach((args, at) => {
      const started = performance.now();
      // With no environment: a setting such as NODE_EXTRA_CA_CERTS slows every start, and would flatter the ratio.
      execFileSync(process.execPath, args, { cwd: ROOT, env: {} });
      times[at]!.push(performance.now() - started);
    });
  }
  const [bare, table, json] = times.map(median) as [number, number, number];
  const against = (time: number): string => `${duration(time)} (${(time / bare).toFixed(2)} times)`;
  return `As a whole process, against ${duration(bare)} for \`node -e 0\`, \`solve\` of the two-day example takes ${against(table)}, and with \`--json\` ${against(json)}.`;
}
