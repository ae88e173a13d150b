// Loading the whole command line takes several times as long as planning a small problem. So the plainest use of
// `solve` is tried here first, with no package and no stream. All else, and every fault, is left to program.ts.
import { fstatSync, readFileSync, readSync, statSync, writeSync } from 'node:fs';
import { readJsonFile } from '../input/json';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../input/limits';
import { toModel } from '../solver/model/to-model';
import type { Progress } from '../solver/options';
import { hasPlainProducts, hasPlainSettings } from '../solver/plain-input';
import { solveOneBatch } from '../solver/solve-one-batch';
import { planTable } from './plan-table';
import { progressText } from './progress-text';
import { endQuietlyOnClosedPipe } from './closed-pipe';
import { showStatus } from './status-line';

const [STDIN, STDOUT] = [0, 1];
/** Input that turns out not to be plain is read twice, so a large one is not tried. */
const MOST_BYTES = 4 * 2 ** 20;

interface Request {
  file: string;
  json: boolean;
  timeLimit: number;
}

/** Runs `solve FILE [--json] [--time-limit SECONDS]` on a valid problem of one batch. False: it has done nothing. */
export function quickSolve(args: string[]): boolean {
  const request = requestOf(args);
  if (!request) return false;
  const piped: Buffer[] = [];
  let text: string | undefined;
  try {
    const bytes = request.file === '-' ? readPiped(piped) : readSmallFile(request.file);
    text = bytes && planText(bytes, request);
  } catch {
    // The whole command meets the same fault, and words it.
  }
  if (text !== undefined) print(text);
  else if (piped.length > 0) process.stdin.unshift(Buffer.concat(piped));
  return text !== undefined;
}

/** What `solve` prints for a problem, or undefined if that is not a plain one. */
export function planText(bytes: Uint8Array, { json, timeLimit }: Omit<Request, 'file'>): string | undefined {
  const problem = readJsonFile(bytes);
  const started = performance.now();
  if (!hasPlainProducts(problem) || !hasPlainSettings(problem)) return undefined;
  let shown = false;
  const onProgress = (progress: Progress): void => {
    shown = true;
    showStatus(progressText(progress, timeLimit));
  };
  const plan = solveOneBatch(problem, toModel(problem), started, 1000 * timeLimit, onProgress);
  if (shown) showStatus('');
  return json ? `${JSON.stringify(plan)}\n` : planTable(plan, {});
}

function requestOf(args: string[]): Request | undefined {
  const request = { file: '', json: false, timeLimit: DEFAULT_TIME_LIMIT_SECONDS };
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    if (arg === '--json') request.json = true;
    else if (arg === '--time-limit') request.timeLimit = Number(args[++at]);
    else if (!request.file && (arg === '-' || (arg.endsWith('.json') && !arg.startsWith('-')))) request.file = arg;
    else return undefined;
    if (!(request.timeLimit > 0 && request.timeLimit < Infinity)) return undefined;
  }
  return request.file ? request : undefined;
}

/** A named pipe could not be read again. */
function readSmallFile(path: string): Buffer | undefined {
  const stats = statSync(path);
  return stats.isFile() && stats.size <= MOST_BYTES ? readFileSync(path) : undefined;
}

/** All of standard input, if it is small and no terminal. What was read is in `chunks` in any case. */
function readPiped(chunks: Buffer[]): Buffer | undefined {
  if (fstatSync(STDIN).isCharacterDevice()) return undefined;
  for (let size = 0; size <= MOST_BYTES;) {
    const chunk = Buffer.allocUnsafe(2 ** 16);
    const length = readSync(STDIN, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    size += length;
  }
  return undefined;
}

function print(text: string): void {
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    // A console on Windows takes UTF-8 only through the stream.
    while (written < bytes.length && process.platform !== 'win32') written += writeSync(STDOUT, bytes, written);
  } catch {
    // The stream can wait for a full pipe, and reports any other fault.
  }
  if (written === bytes.length) return;
  endQuietlyOnClosedPipe();
  process.stdout.write(bytes.subarray(written));
}
