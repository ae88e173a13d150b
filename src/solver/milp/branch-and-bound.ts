// Branch and bound on rows that must be whole. A row at the value v splits a node into  row ≤ ⌊v⌋  and  row ≥ ⌊v⌋ + 1.
// Pseudocosts rank the rows by the product of the two children's expected losses, and strong branching tries the best.
// Every bound is one that safe-sum.ts has proven.
import { Heap } from './heap';
import { tolerance } from './pricing';
import type { Simplex } from './simplex';

export interface Goal {
  /** The rows that must be whole, with terms of ±1. Fixing them all leaves one point. */
  wholeRows: readonly number[];
  /** The nodes to search, from an earlier search's `ties`. Default: everything. */
  start?: readonly Node[];
  /** On how many rows a node tries both children before it chooses. `wide` takes in all that were never tried. Default: `few`. */
  strongBranching?: keyof typeof TRIALS_IN_A_NODE;
  /** The least objective that would beat the best solution so far. */
  cutoff(): number;
  /** The objective of that solution, if the nodes that may equal it are wanted. */
  tie?: () => number;
  /**
   * Looks at the solution of a node, after `round` earlier looks. `cut`: rows were added that it violates. `settled`: it
   * is whole, and its true value is known. `open`: neither.
   */
  visit(whole: boolean, round: number): 'cut' | 'settled' | 'open';
  /** Given the bound so far. */
  stop(bound: number): boolean;
  /** Called at the start, and after each look at a node, with the nodes that are left and the least objective that counts. */
  audit?(explored: Node | undefined, live: () => Node[], floor: number): void;
}

/** Its parent's region, with wholeRows[at] from `low` to `high`. The root has no parent and no limits. */
export interface Node {
  parent?: Node;
  at: number;
  low: number;
  high: number;
  bound: number;
  visits: number;
}

const WHOLE = 1e-6;
const TRIALS_IN_A_NODE = { none: 0, few: 4, wide: 6 };
const TRIAL_PIVOTS = 25;
/** One dive in this many goes on to its end, to find solutions. */
const FULL_DIVE_EVERY = 16;
/** A trial counts for at least this share of a pseudocost, and as a loss of at most `LARGEST_LOSS`. */
const NEWEST_WEIGHT = 0.3;
const LARGEST_LOSS = 1e3;
/** Keeps a product from vanishing where one child loses nothing. */
const LEAST_LOSS = 1e-6;
const SAME_BOUND = 1e-7;

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < WHOLE + tolerance(value);
}

/** Best bound first, with a dive from each node taken. The bound holds for all solutions that reach the cutoff. */
export function branchAndBound(lp: Simplex, goal: Goal): { bound: number; ties: Node[] } {
  return new Tree(lp, goal).search();
}

class Tree {
  private readonly open = new Heap<Node>();
  private readonly ties: Node[] = [];
  private readonly undo: { row: number; low: number; high: number }[] = [];
  /** By whole row: its value in this node's solution. */
  private readonly values: Float64Array;
  /** By whole row, its pseudocosts: how much branching down and up has lowered the bound for each unit moved, and how often it was tried. */
  private readonly history: { down: number; up: number; trials: number }[];
  /** The best bound of the points that could be neither settled nor split. */
  private unsettled = -Infinity;

  constructor(
    private readonly lp: Simplex,
    private readonly goal: Goal,
  ) {
    this.values = new Float64Array(goal.wholeRows.length);
    this.history = goal.wholeRows.map(() => ({ down: 0, up: 0, trials: 0 }));
  }

  search(): { bound: number; ties: Node[] } {
    const { goal, open } = this;
    for (const node of goal.start ?? [{ at: 0, low: 0, high: 0 }])
      open.push(-Infinity, { ...node, bound: Infinity, visits: 0 });
    let node: Node | undefined;
    const bound = (): number => Math.max(this.unsettled, -open.leastKey, node?.bound ?? -Infinity);
    const live = (): Node[] => [...open.all(), ...this.ties, ...(node ? [node] : [])];
    goal.audit?.(undefined, live, this.floor());
    for (;;) {
      if (!node && open.size > 0 && -open.leastKey >= goal.cutoff()) node = open.pop();
      if (!node || goal.stop(bound())) break;
      this.enter(node);
      const explored: Node = node;
      node = this.explore(explored);
      goal.audit?.(explored, live, this.floor());
      // A dive is left once it has lost half of the gap.
      if (
        node &&
        node.visits === 0 &&
        node.bound < (goal.cutoff() - open.leastKey) / 2 &&
        open.size % FULL_DIVE_EVERY > 0
      ) {
        open.push(-node.bound, node);
        node = undefined;
      }
    }
    this.enter(undefined);
    const result = bound();
    if (node) this.ties.push(node);
    while (open.size > 0 && -open.leastKey >= this.floor()) this.ties.push(open.pop());
    return { bound: result, ties: this.ties.filter(({ bound }) => bound >= this.floor()) };
  }

  /** Below this a node is of no use. */
  private floor(): number {
    return this.goal.tie?.() ?? this.goal.cutoff();
  }

  private enter(node: Node | undefined): void {
    const { rows } = this.lp;
    for (let old = this.undo.pop(); old; old = this.undo.pop()) rows.limit(old.row, old.low, old.high);
    for (; node?.parent; node = node.parent) {
      const row = this.goal.wholeRows[node.at]!;
      this.undo.push({ row, low: rows.low[row]!, high: rows.high[row]! });
      rows.limit(row, Math.max(node.low, rows.low[row]!), Math.min(node.high, rows.high[row]!));
    }
  }

  /** Returns the node to go on with: the same one after a cut, a child, or none. */
  private explore(node: Node): Node | undefined {
    const { lp, goal, values } = this;
    const { wholeRows } = goal;
    if (this.undo.some(({ row }) => lp.rows.low[row]! > lp.rows.high[row]!)) return undefined;
    const outcome = lp.solve(this.floor());
    if (outcome === 'empty' || outcome === 'below') return undefined;
    node.bound = Math.min(node.bound, lp.bound);
    if (node.bound < goal.cutoff()) return this.park(node);
    for (let at = 0; at < values.length; at++) values[at] = lp.rows.activity(wholeRows[at]!, lp.x);
    const whole = values.every(isWhole);
    const seen = outcome === 'solved' ? goal.visit(whole, node.visits++) : 'open';
    if (node.bound < goal.cutoff()) return this.park(node);
    if (seen === 'cut') return node;
    if (!whole && outcome === 'solved') return this.branch(node);

    return this.narrow(node, seen === 'settled');
  }

  /**
   * The point is whole, but the bound does not rule out a better neighbour, so the box around it is narrowed: first where
   * the point is whole only within the tolerance.
   */
  private narrow(node: Node, settled: boolean): Node | undefined {
    const { values } = this;
    const { low, high } = this.lp.rows;
    let [at, largest] = [-1, -1];
    this.goal.wholeRows.forEach((row, place) => {
      const value = values[place]!;
      const off = value > low[row]! && value < high[row]! ? Math.abs(value - Math.round(value)) : 0;
      if (low[row]! < high[row]! && off > largest) [at, largest] = [place, off];
    });
    if (at < 0) {
      if (!settled) this.unsettled = Math.max(this.unsettled, node.bound);
      return this.park(node);
    }
    const row = this.goal.wholeRows[at]!;
    const below = Math.max(low[row]!, Math.min(high[row]! - 1, Math.floor(values[at]!) || 0));
    return this.split(node, at, below, node.bound, node.bound, values[at]! > below + 1 - largest / 2);
  }

  private park(node: Node): undefined {
    if (this.goal.tie && node.bound >= this.floor()) this.ties.push(node);
    return undefined;
  }

  /** Strong branching on the rows whose pseudocosts promise most. */
  private branch(node: Node): Node | undefined {
    const candidates = [];
    for (let at = 0; at < this.values.length; at++) {
      const value = this.values[at]!;
      if (isWhole(value)) continue;
      const below = Math.floor(value);
      const fraction = value - below;
      const { down, up, trials } = this.history[at]!;
      const score = trials ? product(down * fraction, up * (1 - fraction)) : product(fraction, 1 - fraction);
      candidates.push({ at, below, fraction, score, down: node.bound, up: node.bound });
    }
    const cutoff = this.goal.cutoff();
    const loss = (bound: number): number => Math.min(node.bound - Math.max(bound, cutoff), LARGEST_LOSS);
    let best = candidates.sort((a, b) => b.score - a.score)[0]!;
    const { strongBranching = 'few' } = this.goal;
    const isExtra = ({ at }: { at: number }): boolean => strongBranching === 'wide' && this.history[at]!.trials === 0;
    const ranked = candidates.filter((each) => !isExtra(each)).slice(0, TRIALS_IN_A_NODE[strongBranching]);
    const tried = [...ranked, ...candidates.filter(isExtra)];
    let bestScore = -1;
    if (tried.length > 0) this.lp.save();
    for (const candidate of tried) {
      const { at, below, fraction } = candidate;
      const history = this.history[at]!;
      const down = (candidate.down = Math.min(node.bound, this.tryOut(at, -Infinity, below)));
      const up = (candidate.up = Math.min(node.bound, this.tryOut(at, below + 1, Infinity)));
      const share = Math.max(1 / ++history.trials, NEWEST_WEIGHT);
      history.down += share * (loss(down) / fraction - history.down);
      history.up += share * (loss(up) / (1 - fraction) - history.up);
      const score = Math.min(down, up) < cutoff ? Infinity : product(loss(down), loss(up));
      if (score > bestScore) [best, bestScore] = [candidate, score];
      if (score === Infinity) break;
    }
    const upFirst = Math.abs(best.up - best.down) > SAME_BOUND ? best.up > best.down : best.fraction > 0.5;
    return this.split(node, best.at, best.below, best.down, best.up, upFirst);
  }

  private tryOut(at: number, least: number, most: number): number {
    const { rows } = this.lp;
    const row = this.goal.wholeRows[at]!;
    const [low, high] = [rows.low[row]!, rows.high[row]!];
    if (least > high || most < low) return -Infinity;
    rows.limit(row, Math.max(low, least), Math.min(high, most));
    this.lp.solve(this.floor(), TRIAL_PIVOTS);
    rows.limit(row, low, high);
    this.lp.restore();
    return this.lp.bound;
  }

  private split(parent: Node, at: number, below: number, down: number, up: number, upFirst: boolean): Node | undefined {
    const children = [
      { parent, at, low: -Infinity, high: below, bound: down, visits: 0 },
      { parent, at, low: below + 1, high: Infinity, bound: up, visits: 0 },
    ].filter(({ bound }) => bound >= this.floor() && bound > -Infinity);
    const [first, second] = upFirst ? children.reverse() : children;
    if (second) this.open.push(-second.bound, second);
    return first;
  }
}

function product(down: number, up: number): number {
  return (LEAST_LOSS + down) * (LEAST_LOSS + up);
}
