import type { Node } from '../milp/branch-and-bound';

export type AimKind = 'runTime' | 'delivered' | 'distance' | 'earliness';

/**
 * Is shown every step on which a proof rests. A wrong cut leaves no trace in a plan, which would just be called optimal
 * too soon, so the tests hold each step against an optimum that they know.
 */
export interface Audit<Master> {
  /** Rows may have been added to the master. */
  rows(master: Master): void;
  /** A stage holds this to be proven. */
  bound(kind: AimKind, bound: number): void;
  /** Of the node just explored, or at first of everything, only the `live` nodes are left. Below `floor` nothing counts. */
  nodes(master: Master, explored: Node | undefined, live: () => Node[], floor: number): void;
}
