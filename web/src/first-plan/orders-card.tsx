import { useEffect, type ReactElement } from 'react';
import { ask, send } from '../api/client';
import type { DemandReceipt, Understood, Warning } from '../api/shapes';
import { FilePicker, type PickedFile } from '../demand/file-picker';
import { SheetOptionFields } from '../demand/sheet-options';
import { WhatWasUnderstood } from '../demand/understood';
import { chosen, useSheet, withOptions, type SheetOptions } from '../demand/use-sheet';
import type { Draft } from '../settings/draft';
import type { NewLine } from '../settings/new-line-page';
import { isTimeZone } from '../settings/read-draft';
import { Button } from '../ui/controls';
import { counted, fullDate } from '../ui/format';
import { Loading } from '../ui/states';
import { Card, Notice } from '../ui/surfaces';
import { DAYS_IN_STOCK, idFor, isWithinReach, lacksNumbers, productsFor, withEstimates } from './from-orders';

/** The file that a new line starts from. */
export interface Orders {
  file: PickedFile;
  options: SheetOptions;
  /** What the form was last filled from. Absent while the file has not been read with these options. */
  understood?: Understood;
  /** What the form was given, so that the next file replaces only what the planner has left alone. */
  given?: { id: string; startDate: string };
  estimated?: boolean;
}

function todayIn(timeZone: string): string {
  // Sweden writes dates as ISO 8601 does.
  return new Date().toLocaleDateString('sv', { timeZone });
}

export function OrdersCard({ form, onChange }: { form: NewLine; onChange: (form: NewLine) => void }): ReactElement {
  const { id, draft, orders } = form;
  const timeZone = isTimeZone(draft.timeZone.trim()) ? draft.timeZone.trim() : 'UTC';
  const today = todayIn(timeZone);
  const sheet = useSheet<{ understood: Understood }>('demand/read', orders?.file, {
    timeZone,
    ...chosen(orders?.options ?? {}),
  });
  const understood = sheet.data?.understood;

  useEffect(() => {
    if (!orders || !understood || JSON.stringify(understood) === JSON.stringify(orders.understood)) return;
    const given = {
      id: idFor(orders.file.name),
      startDate: isWithinReach(understood, today, draft) ? '' : understood.firstDate,
    };
    const isOwn = (typed: string, field: keyof typeof given): boolean =>
      typed !== '' && typed !== orders.given?.[field];
    onChange({
      id: isOwn(id, 'id') ? id : given.id,
      draft: {
        ...draft,
        startDate: isOwn(draft.startDate, 'startDate') ? draft.startDate : given.startDate,
        products: productsFor(understood, draft.products),
      },
      orders: { ...orders, understood, given },
    });
  });

  const read = (file: PickedFile | undefined, options: SheetOptions): void =>
    onChange({ ...form, orders: file && { ...orders, file, options, understood: undefined } });
  const setOptions = (options: SheetOptions): void => read(orders!.file, options);
  const edit = (change: Partial<Draft>, estimated = orders!.estimated): void =>
    onChange({ id, draft: { ...draft, ...change }, orders: { ...orders!, estimated } });
  return (
    <Card
      title="Start from your orders"
      note="The line takes its products and its demand from the file. Or leave this out, and type them."
      tools={orders && <Button onClick={() => read(undefined, {})}>Do without the file</Button>}
    >
      <FilePicker
        file={orders?.file}
        hint="With a date, a product and a quantity for each order."
        onPick={(file) => read(file, {})}
      />
      {orders && <SheetOptionFields options={orders.options} error={sheet.error} onChange={setOptions} />}
      {sheet.isLoading && <Loading what="the file" />}
      {orders && understood && (
        <>
          <WhatWasUnderstood understood={understood} options={orders.options} onChange={setOptions} />
          <FirstDay understood={understood} today={today} startDate={draft.startDate} onChange={edit} />
          {lacksNumbers(draft) ? (
            <Notice
              actions={<Button onClick={() => edit(withEstimates(draft, understood), true)}>Fill in estimates</Button>}
            >
              The file gave {counted(understood.products.length, 'product')}. Below, they need rates and limits, and the
              line its time available. Estimates from the orders will do for a first look.
            </Notice>
          ) : (
            orders.estimated && (
              <Notice tone="warn">
                <strong>The empty fields now hold estimates:</strong> one shift a day, rates a quarter above the average
                orders, room for {DAYS_IN_STOCK} days’ output, and outlets that take a day’s. Put in the real figures
                before you follow the plan, here or later in Settings.
              </Notice>
            )
          )}
        </>
      )}
    </Card>
  );
}

interface FirstDayProps {
  understood: Understood;
  today: string;
  startDate: string;
  onChange: (change: Partial<Draft>) => void;
}

function FirstDay({
  understood: { firstDate, lastDate },
  today,
  startDate,
  onChange,
}: FirstDayProps): ReactElement | false {
  if (startDate === firstDate)
    return (
      <Notice>
        {lastDate < today && 'These dates are past. '}The line starts on {fullDate(firstDate)}, the file’s first date,
        and moves on only when you close a day. Empty “Start date” for it to follow the calendar.
      </Notice>
    );
  const start = startDate || today;
  return (
    firstDate < start && (
      <Notice
        tone="warn"
        actions={<Button onClick={() => onChange({ startDate: firstDate })}>Start on {fullDate(firstDate)}</Button>}
      >
        {lastDate < start ? 'All the orders are' : 'Some orders are'} from before {fullDate(start)}, and will not be
        planned.
      </Notice>
    )
  );
}

/** Gives a line that has just been made its demand. The line's next upload starts with the same choices. */
export async function storeOrders(lineId: string, { file, options }: Orders): Promise<Warning[]> {
  const path = `lines/${lineId}`;
  const { notes } = await ask<DemandReceipt>('POST', withOptions(`${path}/demand`, options), { file: file.bytes });
  const json = chosen({ ...options, from: undefined, to: undefined, year: undefined });
  // Without them the next upload only asks again.
  await send('PUT', `${path}/upload-choices`, { json }).catch(() => undefined);
  return notes;
}
