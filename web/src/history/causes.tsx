import { Undo2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { FieldChange } from '../../../src/ledger/line/field-changes';
import { applyChanges, useLineChange, type Solved } from '../api/queries';
import type { Cause } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { doubtsAbout } from '../settings/doubts';
import { changedFields } from '../settings/draft';
import { useCaller } from '../shell/session';
import { askFirst } from '../ui/ask-first';
import { Button } from '../ui/controls';
import { clockTime, counted, exact } from '../ui/format';
import { Failure } from '../ui/states';
import { Card } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { canPutBack, isSame, presentValue, withPutBack } from './put-back';
import { causeName, changeName, CHANNELS, valueText } from './wording';

const CAUSES_SHOWN = 100;
const CHANGES_NAMED = 5;

export function Causes({ solved: { version, causes, causeCount } }: { solved: Solved }): ReactElement {
  const note = `${counted(causeCount, 'change')}${causeCount > CAUSES_SHOWN ? `, the first ${exact(CAUSES_SHOWN)} shown` : ''}`;
  return (
    <Card title={`Who changed what for version ${version}`} note={note}>
      <ul className="causes" tabIndex={0} aria-label="Causes">
        {causes.slice(0, CAUSES_SHOWN).map((cause, index) => (
          <CauseItem key={`${version} ${index}`} cause={cause} />
        ))}
      </ul>
    </Card>
  );
}

function CauseItem({ cause }: { cause: Cause }): ReactElement {
  const { line, changeCount, status } = useLine();
  const { mayPlan } = useCaller();
  const { changes = [], moreChanges } = cause;
  const undoable =
    mayPlan && !status.archived && cause.type === 'settings' ? changes.filter((each) => canPutBack(line, each)) : [];

  const putBack = useLineChange(line.id, async (chosen: FieldChange[]) => {
    const next = withPutBack(line, chosen);
    const moves = chosen.slice(0, CHANGES_NAMED).map((change) => {
      const now = presentValue(line, change);
      const since = isSame(now, change.to) ? '' : ' It has been changed again since this version.';
      return `${changeName(change)} goes from ${valueText(now)} back to ${valueText(change.from)}.${since}`;
    });
    const more = chosen.length > CHANGES_NAMED && `So do ${exact(chosen.length - CHANGES_NAMED)} more.`;
    const doubts = [...moves, more, ...(await doubtsAbout(next, line, status))];
    if (!(await askFirst({ title: 'Put this back?', doubts, yes: 'Put it back' }))) return;
    const settings = Object.fromEntries(changedFields(line, next).map((field) => [field, next[field] ?? null]));
    toast('It is put back.', (await applyChanges(line.id, { settings }, changeCount)).notes);
  });

  return (
    <li>
      <div className="row spread">
        <p>
          <strong>{causeName(cause)}</strong>{' '}
          <span className="muted" title={cause.eventId}>
            {cause.via !== 'clock' && `by ${cause.by}, through ${CHANNELS[cause.via]}, `}
            {clockTime(cause.at, line.timeZone)}
            {cause.eventId && ` · ${cause.eventId}`}
          </span>
        </p>
        {undoable.length > 1 && !moreChanges && (
          <Button icon={Undo2} busy={putBack.isPending} onClick={() => putBack.mutate(undoable)}>
            Put all {exact(undoable.length)} back
          </Button>
        )}
      </div>
      <Failure error={putBack.error} />
      {changes.map((change, index) => (
        <div key={index} className="change">
          <p>
            {changeName(change)}: <span className="muted">from</span> {valueText(change.from)}{' '}
            <span className="muted">to</span> {valueText(change.to)}
          </p>
          {undoable.includes(change) && (
            <Button
              look="quiet"
              icon={Undo2}
              aria-label={`Put back: ${changeName(change)}`}
              busy={putBack.isPending}
              onClick={() => putBack.mutate([change])}
            >
              Put back
            </Button>
          )}
        </div>
      ))}
      {Boolean(moreChanges) && <p className="change muted">And {exact(moreChanges!)} more.</p>}
    </li>
  );
}
