import { useMutation } from '@tanstack/react-query';
import { MailCheck, MailWarning, RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { send } from '../api/client';
import type { DeadLetter } from '../api/shapes';
import { useCaller } from '../shell/session';
import { Button, FieldError } from '../ui/controls';
import { counted } from '../ui/format';
import { Age } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { refreshLetters } from './queries';

/** The service words a reason for whoever wrote the sender. */
function plainly(reason: string): string {
  return reason
    .replace(/^lineId: unknown line/, 'Unknown line')
    .replace(/^data\./, '')
    .replace('replay this event', 'try again');
}

export function Letter({ letter }: { letter: DeadLetter }): ReactElement {
  const { mayPlan } = useCaller();
  const settle = useMutation({
    mutationFn: async (action: 'replay' | 'dismiss') => {
      const path = `dead-letters/${letter.id}`;
      await (action === 'replay' ? send('POST', `${path}/replay`) : send('DELETE', path));
      toast(action === 'replay' ? 'The message was applied.' : 'The message was dismissed.');
    },
    onSettled: refreshLetters,
  });
  const running = settle.isPending && settle.variables;
  return (
    <li>
      {letter.state === 'open' ? <MailWarning className="warn" /> : <MailCheck className="muted" />}
      <div>
        <strong>{plainly(letter.reason)}</strong>
        <p className="muted">
          <Age of={letter.receivedAt} timeZone="UTC" />
          {letter.lineId !== null && ` · for the line ${letter.lineId}`}
        </p>
        <details>
          <summary>The message</summary>
          <p className="muted">
            {counted(letter.valueBytes, 'byte')} from the Kafka topic {letter.topic}, partition {letter.partition},
            offset {letter.offset}
            {letter.key !== null && `, key ${letter.key}`}
          </p>
          <pre>{letter.value ?? 'It has no value.'}</pre>
        </details>
        {settle.error && <FieldError>{`Refused: ${plainly(settle.error.message)}`}</FieldError>}
      </div>
      {mayPlan && letter.state === 'open' && (
        <div className="row">
          <Button look="quiet" busy={running === 'dismiss'} onClick={() => settle.mutate('dismiss')}>
            Dismiss
          </Button>
          <Button icon={RotateCw} busy={running === 'replay'} onClick={() => settle.mutate('replay')}>
            Try again
          </Button>
        </div>
      )}
    </li>
  );
}
