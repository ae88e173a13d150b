import { useDraft } from '../ui/hooks';
import { inverseOf, type Edits } from './edits';

const STEPS_KEPT = 100;
export const NO_EDITS: Edits = new Map();

interface Steps {
  past: Edits[];
  future: Edits[];
}

interface Editing {
  edits: Edits;
  edit: (next: Edits) => void;
  /** Undoing a save brings the old values back as changes, to be saved in turn. */
  markSaved: (saved: Edits) => void;
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

/** A line's unsaved demand, and the steps that led to it. */
export function useEdits(lineId: string): Editing {
  const [edits = NO_EDITS, keep] = useDraft<Edits>(`demand ${lineId}`);
  const [steps, keepSteps] = useDraft<Steps>(`demand steps ${lineId}`, { guarded: false });
  const { past = [], future = [] } = steps ?? {};
  const moveTo = (next: Edits, around: Steps): void => {
    keep(next.size > 0 ? next : undefined);
    keepSteps(around);
  };
  const undo = (): void => moveTo(past.at(-1)!, { past: past.slice(0, -1), future: [edits, ...future] });
  const redo = (): void => moveTo(future[0]!, { past: [...past, edits], future: future.slice(1) });
  return {
    edits,
    edit: (next) => next !== edits && moveTo(next, { past: [...past, edits].slice(-STEPS_KEPT), future: [] }),
    markSaved: (saved) => moveTo(NO_EDITS, { past: [inverseOf(saved)], future: [] }),
    undo: past.length > 0 ? undo : undefined,
    redo: future.length > 0 ? redo : undefined,
  };
}
