import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { Button } from '../ui/controls';
import { counted } from '../ui/format';
import { Failure } from '../ui/states';
import { Dialog } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { dismissAll, refreshLetters, type Chosen } from './queries';

interface Props {
  chosen: Chosen;
  count: number;
  onClose: () => void;
}

export function DismissDialog({ chosen, count, onClose }: Props): ReactElement {
  const dismiss = useMutation({
    mutationFn: () => dismissAll(chosen),
    onSuccess: ({ dismissed }) => {
      toast(`${counted(dismissed, 'message')} dismissed.`);
      onClose();
    },
    onSettled: refreshLetters,
  });
  return (
    <Dialog title={`Dismiss ${counted(count, 'message')}?`} onClose={onClose}>
      <p>
        These are the open messages {chosen.lineId ? `for the line ${chosen.lineId}` : 'for all lines'}
        {chosen.reason && ` whose reason holds “${chosen.reason}”`}. What they say will not reach a plan.
      </p>
      <Failure error={dismiss.error} />
      <footer>
        <Button onClick={onClose}>Keep them</Button>
        <Button look="primary" busy={dismiss.isPending} onClick={() => dismiss.mutate()}>
          Dismiss them
        </Button>
      </footer>
    </Dialog>
  );
}
