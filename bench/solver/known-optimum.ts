// Prints a line for test/support/solver/known-optima.json for each name given, such as 'tight 40 14 1 daily run-time'.
import { namedProblem } from '../../test/support/solver/known-optima';
import { plainMilp } from '../../test/support/solver/plain-milp';

const LIMIT_SECONDS = 300;

async function print(names: string[]): Promise<void> {
  for (const name of names) {
    const { proven, runTime, delivered, runTimes } = await plainMilp(namedProblem(name), LIMIT_SECONDS);
    if (proven) console.log(`"${name}": ${JSON.stringify({ runTime, delivered, runTimes })},`);
    else console.error(`${name} is not proven after ${LIMIT_SECONDS} s`);
  }
}

void print(process.argv.slice(2));
