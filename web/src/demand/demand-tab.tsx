import { useMutation, useQuery } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight, Download, Redo2, Undo2, Upload } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { addDays, datesFrom } from '../../../src/input/dates';
import { useLineChange } from '../api/queries';
import { useLine } from '../lines/line-context';
import { useCaller } from '../shell/session';
import { Button, FieldError, SearchField } from '../ui/controls';
import { counted, dayName, exact, fullDate, quantityFault, someOf } from '../ui/format';
import { SaveBar } from '../ui/save-bar';
import { Failure, Loaded } from '../ui/states';
import { Card, Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { downloadDemand } from './demand-file';
import { DemandGrid } from './demand-grid';
import { cellKey, editedQuantity, readDemand, saveEdits, type Conflict, type Edits } from './edits';
import { UploadDialog } from './upload-dialog';
import { NO_EDITS, useEdits } from './use-edits';

const DAYS_SHOWN = 28;

export function DemandTab(): ReactElement {
  const { line, status } = useLine();
  const mayEdit = useCaller().mayPublish && !status.archived;
  const [page, setPage] = useState(0);
  const [search, setSearch] = useState('');
  const [uploading, setUploading] = useState(false);
  const { edits, edit: setEdits, markSaved, undo, redo } = useEdits(line.id);

  const from = addDays(status.firstOpenDay, page * DAYS_SHOWN);
  const to = addDays(from, DAYS_SHOWN - 1);
  const dates = useMemo(() => datesFrom(from, to), [from, to]);
  const aliases = useMemo(
    () => line.products.flatMap(({ id, aliases }) => (aliases ? [[id, ...aliases]] : [])),
    [line],
  );
  const demand = useQuery({
    queryKey: ['line', line.id, 'demand', from, aliases],
    queryFn: () => readDemand(line, { from, to }),
  });

  const save = useLineChange(line.id, (saved: Edits) => saveEdits(line, saved));
  function store(saved: Edits): void {
    setEdits(saved);
    save.mutate(saved, {
      onSuccess: ({ conflicts, notes }) => {
        if (conflicts.length > 0) return;
        markSaved(saved);
        toast('Demand saved.', notes);
      },
    });
  }

  const conflicts = (save.data?.conflicts ?? []).filter(({ date, productId }) => edits.has(cellKey(date, productId)));
  function settle(winner: 'mine' | 'theirs'): void {
    const next = new Map(edits);
    for (const { date, productId, theirs } of conflicts) {
      const key = cellKey(date, productId);
      if (winner === 'theirs') next.delete(key);
      else next.set(key, { ...next.get(key)!, base: theirs });
    }
    save.reset();
    (winner === 'mine' ? store : setEdits)(next);
  }

  const faulty = [...edits.values()].find(({ text }) => quantityFault(text));
  const editing = mayEdit && !save.isPending ? { onEdits: setEdits, undo, redo } : undefined;
  const download = useMutation({ mutationFn: () => downloadDemand(line, from) });
  const tools = (
    <>
      <Button icon={ChevronLeft} aria-label="Earlier days" onClick={() => setPage(page - 1)} />
      <Button icon={ChevronRight} aria-label="Later days" onClick={() => setPage(page + 1)} />
      <SearchField value={search} onChange={setSearch} />
      {mayEdit && (
        <>
          <Button icon={Undo2} aria-label="Undo" aria-disabled={!undo} onClick={editing?.undo} />
          <Button icon={Redo2} aria-label="Redo" aria-disabled={!redo} onClick={editing?.redo} />
        </>
      )}
      <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
        Download
      </Button>
      {mayEdit && (
        <Button icon={Upload} onClick={() => setUploading(true)}>
          Upload a spreadsheet
        </Button>
      )}
    </>
  );
  return (
    <>
      <Card
        title="Demand"
        note={`${fullDate(from)} to ${fullDate(to)}. Shaded days are outside the plan’s horizon.`}
        tools={tools}
        className="demand"
      >
        <Failure error={download.error} />
        <Loaded query={demand} what="the demand">
          {(stored) => <DemandGrid dates={dates} stored={stored} search={search} edits={edits} editing={editing} />}
        </Loaded>
      </Card>
      {edits.size > 0 && (
        <SaveBar>
          <Failure error={save.error} />
          {conflicts.length > 0 && !faulty ? (
            <Conflicts conflicts={conflicts} onSettle={settle} />
          ) : (
            <div className="row">
              <p>{counted(edits.size, 'cell')} changed</p>
              {faulty && (
                <FieldError>{`Demand for ${faulty.productId} on ${dayName(faulty.date)} ${quantityFault(faulty.text)}`}</FieldError>
              )}
              <Button
                onClick={() => {
                  setEdits(NO_EDITS);
                  save.reset();
                }}
              >
                Discard
              </Button>
              <Button look="primary" disabled={Boolean(faulty)} busy={save.isPending} onClick={() => store(edits)}>
                Save demand
              </Button>
            </div>
          )}
        </SaveBar>
      )}
      {uploading && <UploadDialog onClose={() => setUploading(false)} />}
    </>
  );
}

function Conflicts({
  conflicts,
  onSettle,
}: {
  conflicts: Conflict[];
  onSettle: (winner: 'mine' | 'theirs') => void;
}): ReactElement {
  const cells = conflicts.map(
    (cell) =>
      `${cell.productId} on ${dayName(cell.date)} is now ${exact(cell.theirs ?? 0)} (you typed ${exact(editedQuantity(cell))})`,
  );
  const actions = (
    <>
      <Button onClick={() => onSettle('theirs')}>Take theirs</Button>
      <Button onClick={() => onSettle('mine')}>Save mine</Button>
    </>
  );
  return (
    <Notice tone="bad" actions={actions}>
      <strong>Not saved: someone else changed the same demand.</strong> {someOf(cells, 5)}.
    </Notice>
  );
}
