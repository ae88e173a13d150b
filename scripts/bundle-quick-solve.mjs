// Finding, reading and compiling some fifty files is most of a small solve. So the build puts them into one, and keeps
// the bytecode that V8 has made of it after a few solves.
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const { BUNDLE, CODE_CACHE, loadQuickSolve } = createRequire(import.meta.url)('../dist/cli/quick-bundle.js');

const { output } = await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    ssr: fileURLToPath(new URL('../src/cli/quick-solve.ts', import.meta.url)),
    target: 'node20',
    minify: true,
    write: false,
    rolldownOptions: { output: { format: 'cjs' } },
  },
});
// V8 tells a stale cache only by the length of its source.
rmSync(CODE_CACHE, { force: true });
writeFileSync(BUNDLE, output[0].code);

const { loaded, script } = loadQuickSolve();
for (let sample = 0; sample < 16; sample++)
  loaded.planText(Buffer.from(JSON.stringify(sampleProblem(sample))), { json: sample % 3 === 0, timeLimit: 10 });
writeFileSync(CODE_CACHE, script.createCachedData());

/**
 * V8 compiles a function when it is first called, so the samples differ in length, scope and objective.
 * @param {number} sample
 */
function sampleProblem(sample) {
  const scatter = (/** @type {number} */ at, /** @type {number} */ most) => (7919 * (at + sample) ** 2) % most;
  const products = [0, 1, 2, 3].map((at) => ({
    id: `P${at}`,
    rate: 11 + scatter(at, 47),
    outletLimit: 500 + scatter(at, 1499),
    stockLimit: 2000 + scatter(at, 2999),
  }));
  const days = Array.from({ length: 1 + (sample >> 1) }, (_, day) => ({
    date: `2027-01-1${day}`,
    maxRunTime: 100,
    demand: Object.fromEntries(products.map(({ id }, at) => [id, scatter(4 * day + at, 3989)])),
  }));
  const [outletScope, objective] = [sample % 2 ? 'horizon' : 'daily', sample % 4 < 2 ? 'run-time' : 'demand'];
  return { outletScope, objective, outletLimit: 1500, stockLimit: 5000, products, days };
}
