import { useMutation } from '@tanstack/react-query';
import { Archive, ArchiveRestore, Copy, Trash2 } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { guarded, send, withQuery } from '../api/client';
import { queryClient, refreshLines, useLineChange } from '../api/queries';
import { useCaller } from '../shell/session';
import { askFirst } from '../ui/ask-first';
import { Button, Form, TextField } from '../ui/controls';
import { Failure } from '../ui/states';
import { Dialog, Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { useLine } from './line-context';

export function LineActions(): ReactNode {
  const { line, status } = useLine();
  const { mayPlan } = useCaller();
  const archive = useLineChange(line.id, async () => {
    const doubts = [
      `${line.name || line.id} is no longer listed or planned, and messages for it are refused. Its history stays, and you can bring it back.`,
    ];
    if (await askFirst({ title: 'Archive this line?', doubts, yes: 'Archive it' }))
      await send('DELETE', `lines/${line.id}`);
  });
  return (
    mayPlan && (
      <>
        <Failure error={archive.error} />
        <a className="button" href={`#/new-line/${line.id}`}>
          <Copy /> Copy the line
        </a>
        {!status.archived && (
          <Button icon={Archive} busy={archive.isPending} onClick={() => archive.mutate()}>
            Archive
          </Button>
        )}
      </>
    )
  );
}

export function ArchivedNotice(): ReactElement {
  const { line, changeCount } = useLine();
  const { mayPlan } = useCaller();
  const [purging, setPurging] = useState(false);
  const restore = useLineChange(line.id, async () => {
    await send('PUT', guarded(`lines/${line.id}`, changeCount), { json: line });
    toast('The line is back.');
  });
  const actions = mayPlan && (
    <>
      <Button icon={ArchiveRestore} busy={restore.isPending} onClick={() => restore.mutate()}>
        Bring it back
      </Button>
      <Button icon={Trash2} onClick={() => setPurging(true)}>
        Delete for good
      </Button>
    </>
  );
  return (
    <>
      <Notice tone="warn" icon={Archive} actions={actions}>
        <strong>This line is archived.</strong> It is not planned, and messages for it are refused.
      </Notice>
      <Failure error={restore.error} />
      {purging && <PurgeDialog onClose={() => setPurging(false)} />}
    </>
  );
}

function PurgeDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { line, status } = useLine();
  const [, navigate] = useLocation();
  const [typed, setTyped] = useState('');
  const purge = useMutation({
    mutationFn: async () => {
      await send('DELETE', withQuery(`lines/${line.id}`, { purge: 'true', ifChangeCount: String(status.changeCount) }));
      navigate('/');
      toast(`${line.name || line.id} is deleted.`);
      await refreshLines([]);
      queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[1] === line.id });
    },
  });
  return (
    <Dialog title="Delete this line for good?" onClose={onClose}>
      <Form className="stack" onSubmit={() => typed === line.id && purge.mutate()}>
        <Notice tone="warn">Its settings, demand, reports and every plan are removed. This cannot be undone.</Notice>
        <TextField label={`To confirm, type ${line.id}`} value={typed} onChange={setTyped} />
        <Failure error={purge.error} />
        <footer>
          <Button onClick={onClose}>Go back</Button>
          <Button type="submit" look="primary" disabled={typed !== line.id} busy={purge.isPending}>
            Delete it
          </Button>
        </footer>
      </Form>
    </Dialog>
  );
}
