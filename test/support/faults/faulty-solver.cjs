// Preloaded into `serve`, this puts itself in the solver's place. A line's name then says what goes wrong.
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const FAULTS = {
  throws() {
    throw new TypeError('the solver broke');
  },
  exits: () => process.exit(7),
  hangs: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  'runs out of memory'() {
    for (const hoard = []; ;) hoard.push(new Array(10_000).fill(0.5));
  },
  // As WebAssembly is after a trap: nothing works on this thread any more.
  'spoils its thread'() {
    FAULTS.always = FAULTS.throws;
    FAULTS.throws();
  },
  // As the kernel does when a container passes its memory limit.
  'kills the process': () => process.kill(process.pid, 'SIGKILL'),
};

if (isMainThread) {
  const { solverCode } = require('../../../dist/service/planning/solver.service');
  solverCode.tasks = { file: __filename };
  solverCode.graceSeconds = Number(process.env.SOLVER_GRACE_SECONDS ?? 3600);
}

exports.planLine = async (task) => {
  const { name } = task.snapshot.settings;
  writeSync(1, `solving a line that ${name}\n`);
  (FAULTS.always ?? FAULTS[name])?.();
  return require('../../../dist/service/planning/solver.worker').planLine(task);
};
