// Runs on a solver thread in the real solver's place, and never ends for a line named "hangs".
exports.planLine = (task) => {
  if (task.snapshot.settings.name === 'hangs') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return require('../../../dist/service/planning/solver.worker').planLine(task);
};
