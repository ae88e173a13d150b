import { useMutation } from '@tanstack/react-query';
import { MailCheck, RotateCw } from 'lucide-react';
import { useId, useState, type ReactElement } from 'react';
import type { DeadLetter } from '../api/shapes';
import { useCaller } from '../shell/session';
import { Button, Segments, SelectField, TextField } from '../ui/controls';
import { counted, exact } from '../ui/format';
import { useTitle } from '../ui/hooks';
import { Empty, Failure, Loaded, ShowMore } from '../ui/states';
import { Notice } from '../ui/surfaces';
import { DismissDialog } from './dismiss-dialog';
import { Letter } from './letter';
import { refreshLetters, replayAll, useCounts, useDeadLetters, type Chosen, type Filter } from './queries';

type State = DeadLetter['state'];

const STATES = { open: 'Open', replayed: 'Applied', dismissed: 'Dismissed' };

export function DeadLettersPage(): ReactElement {
  useTitle('Refused messages');
  const [state, setState] = useState<State>('open');
  const [typed, setTyped] = useState({ lineId: '', reason: '' });
  const [dismissing, setDismissing] = useState<{ chosen: Chosen; count: number }>();
  const filter = { lineId: typed.lineId, reason: typed.reason.trim() };
  const filtered = Boolean(filter.lineId || filter.reason);
  const letters = useDeadLetters({ state, ...filter });
  const counts = useCounts({ state, ...filter });
  const { mayPlan } = useCaller();
  const replay = useMutation({ mutationFn: replayAll, onSettled: refreshLetters });
  const { count = 0, newestId } = counts.data ?? {};
  const chosen = newestId && !counts.isPlaceholderData ? { ...filter, upTo: newestId } : undefined;
  return (
    <>
      <div className="page-head">
        <div>
          <h1>Refused messages</h1>
          <p>Demand and reports that another system sent, and that are in no plan. Mend the cause, then try again.</p>
        </div>
        <Segments label="State" value={state} options={STATES} onChange={setState} />
      </div>
      {(filtered || count > 1) && (
        <div className="row spread">
          <Filters state={state} filter={typed} onChange={setTyped} />
          {mayPlan && state === 'open' && count > 1 && (
            <div className="row">
              <Button disabled={!chosen} onClick={() => setDismissing({ chosen: chosen!, count })}>
                Dismiss all {exact(count)}
              </Button>
              <Button icon={RotateCw} disabled={!chosen} busy={replay.isPending} onClick={() => replay.mutate(chosen!)}>
                Try all {exact(count)} again
              </Button>
            </div>
          )}
        </div>
      )}
      <Failure error={replay.error} />
      {replay.data && state === 'open' && (
        <Notice tone={replay.data.refused > 0 ? 'warn' : 'good'}>
          {counted(replay.data.replayed, 'message')} applied
          {replay.data.refused > 0 && `, and ${exact(replay.data.refused)} refused again`}.
        </Notice>
      )}
      <div className="card flush">
        <Loaded query={letters} what="the refused messages">
          {(items) =>
            items.length === 0 ? (
              <Empty icon={MailCheck} title={`No ${STATES[state].toLowerCase()} messages${filtered ? ' match' : ''}`}>
                A message that cannot be read, or that is for an unknown line, is kept here with the reason.
              </Empty>
            ) : (
              <ul className="letters">
                {items.map((letter) => (
                  <Letter key={letter.id} letter={letter} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </div>
      <ShowMore query={letters} />
      {dismissing && <DismissDialog {...dismissing} onClose={() => setDismissing(undefined)} />}
    </>
  );
}

interface FiltersProps {
  state: State;
  filter: Required<Filter>;
  onChange: (filter: Required<Filter>) => void;
}

function Filters({ state, filter, onChange }: FiltersProps): ReactElement {
  const reasonsId = useId();
  const { lines = [], reasons = [] } = useCounts({ state }).data ?? {};
  // Prefixed, since an object would put a line named 7 before "All lines". The chosen one stays when it has none left.
  const options = Object.fromEntries([
    ['line:', 'All lines'],
    ...(filter.lineId && !lines.some(({ lineId }) => lineId === filter.lineId)
      ? [[`line:${filter.lineId}`, filter.lineId]]
      : []),
    ...lines.map(({ lineId, count }) => [`line:${lineId}`, `${lineId} (${exact(count)})`]),
  ] as [string, string][]);
  return (
    <div className="row">
      <SelectField
        label="Line"
        hideLabel
        value={`line:${filter.lineId}`}
        options={options}
        onChange={(option) => onChange({ ...filter, lineId: option.slice('line:'.length) })}
      />
      <TextField
        label="Reason"
        hideLabel
        type="search"
        placeholder="Words of the reason"
        size={36}
        list={reasonsId}
        value={filter.reason}
        onChange={(reason) => onChange({ ...filter, reason })}
      />
      <datalist id={reasonsId}>
        {reasons.map(({ reason, count }) => (
          <option key={reason} value={reason} label={`${exact(count)} × ${reason}`} />
        ))}
      </datalist>
    </div>
  );
}
