#!/usr/bin/env node
import { loadQuickSolve } from './quick-bundle';

const [command, ...args] = process.argv.slice(2);

// `import()` would start Node's other module loader first, which costs every command some milliseconds.
// eslint-disable-next-line @typescript-eslint/no-require-imports
if (command !== 'solve' || !loadQuickSolve()?.loaded.quickSolve(args)) require('./program');
