import { useQuery } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { ask, hasStatus, send } from '../api/client';
import { useLineChange } from '../api/queries';
import type { DemandPreview, DemandReceipt, Understood } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Button, Check } from '../ui/controls';
import { counted, exact, fullDate, inLocale } from '../ui/format';
import { Failure, Loading } from '../ui/states';
import { Dialog, Headings, Notice, Table } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { FilePicker, type PickedFile } from './file-picker';
import { SheetOptionFields } from './sheet-options';
import { WhatWasUnderstood } from './understood';
import { chosen, useSheet, withOptions, type SheetOptions } from './use-sheet';

type Preview = DemandPreview & { understood: Understood };

const NOT_REMEMBERED = { code: 'choices', message: 'The choices could not be kept for the next upload' };

export function UploadDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { line } = useLine();
  const [path, choicesPath] = [`lines/${line.id}/demand`, `lines/${line.id}/upload-choices`];
  const remembered = useQuery({
    queryKey: ['upload-choices', line.id],
    queryFn: () => ask<SheetOptions>('GET', choicesPath),
    staleTime: Infinity,
    refetchInterval: false,
    gcTime: 0,
  });
  const [file, setFile] = useState<PickedFile>();
  const [edited, setOptions] = useState<SheetOptions>();
  const options = edited ?? remembered.data ?? {};
  const { mode } = options;
  const setMode = (wanted: string | undefined): void => setOptions({ ...options, mode: wanted });
  const preview = useSheet<Preview>(path, remembered.isPending ? undefined : file, { ...options, dryRun: true });

  const store = useLineChange(line.id, async ({ changeCount, understood }: Preview) => {
    const address = withOptions(path, { ...options, ifChangeCount: String(changeCount) });
    const { notes } = await ask<DemandReceipt>('POST', address, { file: file!.bytes }).catch(async (error: unknown) => {
      if (!hasStatus(error, 412)) throw error;
      await preview.refetch();
      throw new Error(
        'Not stored: someone else changed this demand meanwhile. Check what the file would overwrite now.',
      );
    });
    // Those that name a time would not hold for tomorrow's export.
    const json = chosen({ ...options, from: undefined, to: undefined, year: undefined });
    const lost = await send('PUT', choicesPath, { json }).then(
      () => [],
      () => [NOT_REMEMBERED],
    );
    toast(`Demand for ${counted(understood.dateCount, 'day')} stored.`, [...notes, ...lost]);
  });

  return (
    <Dialog title="Upload demand" onClose={onClose}>
      <FilePicker
        file={file}
        hint="You see what was understood before anything is stored."
        onPick={(picked) => {
          setFile(picked);
          store.reset();
        }}
      />
      {file && (
        <>
          {!edited && Object.keys(options).length > 0 && (
            <Notice actions={<Button onClick={() => setOptions({})}>Start afresh</Button>}>
              The file is read with the choices of this line’s last upload.
            </Notice>
          )}
          <Failure error={remembered.error} />
          <SheetOptionFields options={options} error={preview.error} onChange={setOptions} />
          {preview.isPending && <Loading what="the file" />}
          {preview.data && <Effects preview={preview.data} options={options} onChange={setOptions} />}
          <Check
            checked={mode === 'replace' || mode === 'snapshot'}
            onChange={(on) => setMode(on ? 'replace' : undefined)}
          >
            On these dates, clear products that the file leaves out
          </Check>
          <Check checked={mode === 'snapshot'} onChange={(on) => setMode(on ? 'snapshot' : undefined)}>
            The file is all the open demand: clear other open dates too
          </Check>
          <Failure error={store.error} />
          <footer>
            <Button
              look="primary"
              disabled={!preview.data}
              busy={store.isPending}
              onClick={() => store.mutate(preview.data!, { onSuccess: onClose })}
            >
              Store demand
            </Button>
          </footer>
        </>
      )}
    </Dialog>
  );
}

interface EffectsProps {
  preview: Preview;
  options: SheetOptions;
  onChange: (options: SheetOptions) => void;
}

/** What the file says, and what it would do to the stored demand. */
function Effects({ preview, options, onChange }: EffectsProps): ReactElement {
  const { understood, overwrites, overwriteCount, unnamed, unnamedCount, unnamedQuantity, notes } = preview;
  const firstFew = (shown: unknown[], count: number): string =>
    count > shown.length ? `, the first ${shown.length} below` : '';
  const Overwrites =
    overwriteCount === 0 ? 'Nothing' : `${exact(overwriteCount)} stored${firstFew(overwrites, overwriteCount)}`;
  return (
    <>
      {notes.map(({ message }) => (
        <Notice key={message} tone="warn">
          {inLocale(message)}.
        </Notice>
      ))}
      <WhatWasUnderstood understood={understood} more={{ Overwrites }} options={options} onChange={onChange} />
      {overwrites.length > 0 && (
        <Cells
          label="Overwritten demand"
          columns={['Stored', 'From the file']}
          cells={overwrites.map(({ from, to, ...cell }) => ({
            ...cell,
            texts: [exact(from), to === null ? 'cleared' : exact(to)],
          }))}
        />
      )}
      {unnamed.length > 0 && (
        <>
          <Notice
            tone="warn"
            actions={<Button onClick={() => onChange({ ...options, mode: 'snapshot' })}>Clear it</Button>}
          >
            Stored demand of {exact(unnamedQuantity)} is not in the file, and would stay
            {firstFew(unnamed, unnamedCount)}. If the file has all open orders, one that has moved would count twice.
          </Notice>
          <Cells
            label="Demand that stays"
            columns={['Stored']}
            cells={unnamed.map(({ quantity, ...cell }) => ({ ...cell, texts: [exact(quantity)] }))}
          />
        </>
      )}
    </>
  );
}

interface CellsProps {
  label: string;
  columns: string[];
  cells: { date: string; productId: string; texts: string[] }[];
}

function Cells({ label, columns, cells }: CellsProps): ReactElement {
  return (
    <Table label={label}>
      <Headings texts={['Product', 'Day']} numbers={columns} />
      <tbody>
        {cells.map(({ date, productId, texts }, index) => (
          <tr key={index}>
            <th scope="row">{productId}</th>
            <td>{fullDate(date)}</td>
            {texts.map((text, at) => (
              <td key={at} className={at < texts.length - 1 ? 'number muted' : 'number'}>
                {text}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
