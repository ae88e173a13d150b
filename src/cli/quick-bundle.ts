import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type * as QuickSolve from './quick-solve';

/** The build writes quick-solve.ts with all that it imports to one file, and V8's bytecode for that to another. */
export const BUNDLE = `${__dirname}/quick-solve.bundle.js`;
export const CODE_CACHE = `${__dirname}/quick-solve.bundle.cache`;

/** Undefined where there is no bundle, as in the sources. V8 sets aside a cache that another version of it made. */
export function loadQuickSolve(): { loaded: typeof QuickSolve; script: Script } | undefined {
  if (!existsSync(BUNDLE)) return undefined;
  const script = new Script(`(function (exports, require, performance) {${readFileSync(BUNDLE, 'utf8')}\n})`, {
    filename: BUNDLE,
    cachedData: existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined,
  });
  const loaded = {} as typeof QuickSolve;
  // The solver only reads the time, and the first use of Node's own `performance` loads a dozen modules.
  const clock = { now: (): number => 1000 * process.uptime() };
  (script.runInThisContext() as (...given: unknown[]) => void)(loaded, require, clock);
  return { loaded, script };
}
