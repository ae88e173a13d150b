import assert from 'node:assert/strict';
import { solve, type Plan, type Problem } from '../../../src/solver';
import type { Span } from '../../../src/solver/cuts/blocks';
import type { Node } from '../../../src/solver/milp/branch-and-bound';
import type { Model } from '../../../src/solver/model/model';
import { toModel } from '../../../src/solver/model/to-model';
import type { Audit } from '../../../src/solver/search/audit';
import type { Master } from '../../../src/solver/search/master';
import { solveOneBatch } from '../../../src/solver/solve-one-batch';
import { checkPlan } from './check-plan';
import type { KnownOptimum } from './known-optima';

const AMPLE_MS = 600_000;

const inSteps = (model: Model, quantity: number): number => Math.round((1000 * quantity) / model.step);

/** θ of a plan for a span, in steps: its sales lost, and its stock at the borders at their worth. */
export function blockLoss(model: Model, plan: Plan, { opens, closes }: Span): number {
  let loss = 0;
  for (let product = 0; product < model.products; product++) {
    const on = (day: number) => plan.days[day]?.products[product] ?? { stock: 0, unmet: 0 };
    const [from, end] = [opens.firstDay[product]!, closes.firstDay[product]!];
    loss += opens.worth[product]! * on(from - 1).stock - closes.worth[product]! * on(end - 1).stock;
    for (let day = from; day < end; day++) loss += on(day).unmet;
  }
  return inSteps(model, loss);
}

/** Throws at the first row, bound or dropped node that rules out a plan that is known to be best. */
class Witness implements Audit<Master> {
  /** How much was checked. `nodes` counts only those that held the plan while it still counted. */
  readonly seen = { rows: 0, blockRows: 0, stretchRows: 0, nodes: 0 };
  master?: Master;
  private point?: { borders: Master['borders']; x: Float64Array };

  constructor(
    private readonly model: Model,
    private readonly plan: Plan,
  ) {}

  rows(master: Master): void {
    const { rows } = (this.master = master).lp;
    for (const x = this.pointIn(master); this.seen.rows < rows.count; this.seen.rows++) {
      const row = this.seen.rows;
      const activity = rows.activity(row, x);
      const noise = 1e-9 + 1e-13 * Math.abs(activity);
      if (activity < rows.low[row]! - noise || activity > rows.high[row]! + noise)
        assert.fail(`row ${row} cuts off the best plan: ${activity} is not from ${rows.low[row]} to ${rows.high[row]}`);
      if (row >= master.lp.pricing.firstCut && rows.columns[rows.end[row]! - 1]! > this.model.days)
        this.seen.blockRows++;
      if (row >= master.lp.pricing.firstCut && rows.start[row]! < this.model.days) this.seen.stretchRows++;
    }
  }

  bound(kind: string, bound: number): void {
    const best = { runTime: this.plan.totalRunTime, delivered: inSteps(this.model, this.plan.totalDelivered) }[kind];
    if (best !== undefined && bound < best) assert.fail(`the bound ${bound} on ${kind} is below the best, ${best}`);
  }

  nodes(master: Master, explored: Node | undefined, live: () => Node[], floor: number): void {
    const { rows, objective } = master.lp;
    const x = this.pointIn(master);
    const holdsPlan = (node?: Node): boolean => {
      if (!node?.parent) return true;
      const activity = rows.activity(master.wholeRows[node.at]!, x);
      return activity >= node.low && activity <= node.high && holdsPlan(node.parent);
    };
    const value = x.reduce((total, each, variable) => total + each * objective[variable]!, 0);
    const noise = 1e-13 * Math.abs(value);
    if (value < floor - noise || !holdsPlan(explored)) return;
    if (explored) this.seen.nodes++;
    if (!live().some((node) => holdsPlan(node) && node.bound >= value - noise))
      assert.fail('the node that holds the best plan was dropped, or its bound is too low');
  }

  /** The plan in the master's variables. */
  private pointIn({ borders, lostUnit, lp }: Master): Float64Array {
    if (this.point?.borders === borders) return this.point.x;
    const { model, plan } = this;
    const blocks = borders.slice(1).map((closes, at) => blockLoss(model, plan, { opens: borders[at]!, closes }));
    const losses = [inSteps(model, plan.totalUnmet), ...blocks].map((loss) => loss / lostUnit);
    const x = new Float64Array(lp.rows.variables);
    x.set([...plan.days.map((day) => day.runTime), ...losses]);
    this.point = { borders, x };
    return x;
  }
}

/** Solves a problem with no preferences, and holds each step of the proof against `optimum`. Returns how much it checked. */
export async function solveAudited(problem: Problem, optimum: KnownOptimum): Promise<Witness['seen']> {
  const pinned = { ...problem, days: problem.days.map((day, at) => ({ ...day, fixedRunTime: optimum.runTimes[at] })) };
  const best = await solve(pinned, { timeLimitSeconds: AMPLE_MS / 1000 });
  const totals = { totalRunTime: optimum.runTime, totalDelivered: optimum.delivered };
  // Only the plan serves as the witness. Its bounds are the work of the code under audit.
  const bounds = { runTime: best.totalRunTime, delivered: best.totalDelivered };
  assert.deepEqual(checkPlan(pinned, { ...best, status: 'optimal', bounds }), []);
  assert.deepEqual({ totalRunTime: best.totalRunTime, totalDelivered: best.totalDelivered }, totals);

  const model = toModel(problem);
  const witness = new Witness(model, best);
  const { status, totalRunTime, totalDelivered } = solveOneBatch(
    problem,
    model,
    performance.now(),
    AMPLE_MS,
    undefined,
    witness,
  );
  if (witness.master) witness.rows(witness.master);
  assert.deepEqual({ status, totalRunTime, totalDelivered }, { status: 'optimal', ...totals });
  return witness.seen;
}
