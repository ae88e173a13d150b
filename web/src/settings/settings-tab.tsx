import { useMemo, type ReactElement } from 'react';
import { applyChanges, useLineChange } from '../api/queries';
import { useLine } from '../lines/line-context';
import { LineActions } from '../lines/line-actions';
import { useCaller } from '../shell/session';
import { askFirst } from '../ui/ask-first';
import { Button, Form } from '../ui/controls';
import { counted, keysOf } from '../ui/format';
import { useDraft } from '../ui/hooks';
import { SaveBar } from '../ui/save-bar';
import { Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { CountButton, OpeningStockNote } from './count-dialog';
import { doubtsAbout } from './doubts';
import { changedFields, draftOf, LABELS, type Draft } from './draft';
import { settingsOf } from './read-draft';
import { Refusal, SettingsFields, useSettingsErrors } from './settings-fields';

/** Only the settings that the planner touched: the others follow what is stored, and are not sent. */
interface Editing {
  typed: Partial<Draft>;
  /** What each was when they began to change it. */
  base: Partial<Draft>;
}

export function SettingsTab(): ReactElement {
  const { line, changeCount, status } = useLine();
  const mayEdit = useCaller().mayPlan && !status.archived;
  const stored = useMemo(() => draftOf(line), [line]);
  const [editing, keep] = useDraft<Editing>(`settings ${line.id}`);
  const draft = { ...stored, ...editing?.typed };

  const save = useLineChange(line.id, async (): Promise<boolean> => {
    const [before, next] = [settingsOf(stored), settingsOf(draft, line.products)];
    const doubts = await doubtsAbout(next, line, status);
    if (!(await askFirst({ title: 'Save these settings?', doubts, yes: 'Save them' }))) return false;
    const settings = Object.fromEntries(changedFields(before, next).map((field) => [field, next[field] ?? null]));
    toast('Settings saved.', (await applyChanges(line.id, { settings }, changeCount)).notes);
    return true;
  });
  const errors = useSettingsErrors(save.error);
  const restart = (next?: Editing): void => {
    keep(next);
    save.reset();
  };
  const storedOf = (typed: Partial<Draft>): Partial<Draft> =>
    Object.fromEntries(keysOf(typed as Draft).map((field) => [field, stored[field]]));
  const edit = (change: Partial<Draft>): void => {
    // Rates name their products, so neither can be laid over someone else's version of the other.
    const tied = (change.products ?? change.batches) && { products: draft.products, batches: draft.batches };
    const typed = { ...editing?.typed, ...tied, ...change };
    keep({ typed, base: { ...storedOf(typed), ...editing?.base } });
  };

  const mine = changedFields(stored, draft);
  const overtaken = save.isPending
    ? []
    : changedFields({ ...stored, ...editing?.base }, stored).filter((field) => mine.includes(field));
  const submit = (): void => {
    if (editing && overtaken.length === 0) save.mutate(undefined, { onSuccess: (saved) => saved && keep(undefined) });
  };
  return (
    <>
      <div className="row end">
        {!status.archived && <CountButton />}
        <LineActions />
      </div>
      <Form className="stack" onSubmit={submit}>
        <fieldset className="stack" disabled={!mayEdit}>
          <SettingsFields draft={draft} errors={errors} onChange={edit} opening={<OpeningStockNote />} />
        </fieldset>
        {editing && (
          <SaveBar>
            {overtaken.length > 0 ? (
              <Notice
                tone="bad"
                actions={
                  <>
                    <Button onClick={() => restart()}>Drop my changes</Button>
                    <Button onClick={() => restart({ ...editing, base: storedOf(editing.typed) })}>
                      Put my changes on top
                    </Button>
                  </>
                }
              >
                <strong>Someone else saved this line while you were editing.</strong> Yours would replace theirs in:{' '}
                {overtaken.map((field) => LABELS[field]).join(', ')}.
              </Notice>
            ) : (
              <>
                <Refusal error={save.error} />
                <div className="row">
                  <p>{counted(mine.length, 'setting')} changed</p>
                  <Button onClick={() => restart()}>Discard</Button>
                  <Button type="submit" look="primary" busy={save.isPending}>
                    Save settings
                  </Button>
                </div>
              </>
            )}
          </SaveBar>
        )}
      </Form>
    </>
  );
}
