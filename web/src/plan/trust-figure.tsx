import { CircleCheck, ShieldCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { send } from '../api/client';
import { useLineChange, type Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import { useCaller } from '../shell/session';
import { FieldError } from '../ui/controls';
import { Age, Figure } from '../ui/surfaces';
import { gapInWords } from './trust';

export function TrustFigure({ solved, current }: { solved: Solved; current: boolean }): ReactElement {
  const { line } = useLine();
  const { mayPlan } = useCaller();
  const proven = solved.plan.status === 'optimal';
  const value = proven ? (
    <>
      <ShieldCheck className="good" /> Proven best
    </>
  ) : (
    <>
      <CircleCheck className="good" /> Best found
    </>
  );
  return (
    <Figure label={`Version ${solved.version}`} value={value}>
      {!proven && `${gapInWords(solved.plan, solved.problem, line.timeUnit)}. `}
      <span className="planned-ago">
        Planned <Age of={solved.createdAt} timeZone={line.timeZone} />
      </span>
      {!proven && current && mayPlan && <SolveAgain key={solved.version} version={solved.version} />}
    </Figure>
  );
}

function SolveAgain({ version }: { version: number }): ReactElement {
  const { line, status } = useLine();
  const again = useLineChange(line.id, () => send('POST', `lines/${line.id}/replan`));
  const solving = again.isPending || (again.isSuccess && status.state === 'planning');
  const inVain = again.isSuccess && status.state === 'planned' && status.latest?.version === version;
  return (
    <span className="solve-again">
      . <span role="status">{solving ? 'Solving again… ' : inVain && 'No better plan was found. '}</span>
      <button className="link" aria-disabled={solving} onClick={() => solving || again.mutate()}>
        Solve again
      </button>{' '}
      {again.error && <FieldError>{again.error.message}</FieldError>}
    </span>
  );
}
