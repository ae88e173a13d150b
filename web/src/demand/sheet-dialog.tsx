import { useState, type ReactElement } from 'react';
import type { SheetColumns } from '../../../src/spreadsheets/understood.schema';
import { Button } from '../ui/controls';
import { counted, someOf } from '../ui/format';
import { Loading } from '../ui/states';
import { Dialog, Notice } from '../ui/surfaces';
import { FilePicker, type PickedFile } from './file-picker';
import { SheetOptionFields } from './sheet-options';
import { useSheet, type SheetOptions } from './use-sheet';

interface SheetDialogProps<Plural extends string, Item> {
  /** The plural also names the route, and the list in its answer. */
  nouns: [string, Plural];
  hint: string;
  /** What taking them does. */
  effect: string;
  optionNames: string[];
  query?: SheetOptions;
  onRead: (items: Item[]) => void;
  onClose: () => void;
}

/** Reads a list of a line's settings from a file, for the form to take. */
export function SheetDialog<Plural extends string, Item extends { id: string }>(
  props: SheetDialogProps<Plural, Item>,
): ReactElement {
  const { nouns, hint, effect, optionNames, query, onRead, onClose } = props;
  const [file, setFile] = useState<PickedFile>();
  const [options, setOptions] = useState<SheetOptions>({});
  const sheet = useSheet<SheetColumns & Record<Plural, Item[]>>(`${nouns[1]}/read`, file, { ...options, ...query });
  const items: Item[] = sheet.data?.[nouns[1]] ?? [];
  const { columns = [], skipped = [] } = sheet.data ?? {};
  return (
    <Dialog title={`Read ${nouns[1]} from a sheet`} onClose={onClose}>
      <FilePicker file={file} hint={hint} onPick={setFile} />
      {file && <SheetOptionFields names={optionNames} options={options} error={sheet.error} onChange={setOptions} />}
      {sheet.isLoading && <Loading what="the file" />}
      {sheet.data && (
        <>
          <Notice>
            The file has{' '}
            {someOf(
              items.map(({ id }) => id),
              6,
            )}
            . {effect} Nothing is stored until you save.
          </Notice>
          <dl className="facts">
            {[
              ...columns.map(({ field, letter, header }) => [nameOf(field), `Column ${letter} (${header})`]),
              ['Not read', someOf(skipped, 6)],
            ].map(
              ([name, fact]) =>
                fact && (
                  <div key={name}>
                    <dt>{name}</dt>
                    <dd>{fact}</dd>
                  </div>
                ),
            )}
          </dl>
          <footer>
            <Button look="primary" onClick={() => onRead(items)}>
              Take {counted(items.length, ...nouns)}
            </Button>
          </footer>
        </>
      )}
    </Dialog>
  );
}

/** "Opening stock" for openingStock. */
function nameOf(field: string): string {
  return field[0]!.toUpperCase() + field.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
