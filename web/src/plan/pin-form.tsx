import { Pin } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { fieldErrors, readAll, send } from '../api/client';
import { refreshLines, useLineChange, usePins } from '../api/queries';
import type { Pin as StoredPin } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { askFirst } from '../ui/ask-first';
import { Button, Form, NumberField } from '../ui/controls';
import { dayName, numberText, runTimeFault, typedNumber, withUnit } from '../ui/format';
import { toast } from '../ui/toast';
import type { Day } from './digest';
import { readGuarded } from './guarded';

export async function readPin(lineId: string, date: string): Promise<StoredPin | undefined> {
  return (await readAll<StoredPin>(`lines/${lineId}/pins`, { from: date, to: date }))[0];
}

export function PinForm({ day: { date, runTime, maxRunTime, frozen } }: { day: Day }): ReactElement {
  const { line } = useLine();
  const pinned = usePins(line.id).data?.find((pin) => pin.date === date)?.runTime;
  // With the pin that the planner saw when they began to type.
  const [typed, setTyped] = useState<{ text: string; base: number | undefined }>();
  const { text, base } = typed ?? { text: numberText(pinned ?? runTime), base: pinned };
  const [fault, setFault] = useState<string>();
  const time = (value: number): string => withUnit(value, line.timeUnit);

  const change = useLineChange(line.id, async (wanted: number | null) => {
    const { stored, guard } = await readGuarded(line.id, () => readPin(line.id, date));
    if (stored?.runTime !== base) {
      setTyped({ text, base: stored?.runTime });
      await refreshLines([line.id]);
      const what = stored ? `pinned this day at ${time(stored.runTime)}` : 'lifted this pin';
      throw new Error(`Someone else ${what} meanwhile. Repeat your change to overrule them.`);
    }
    const path = `lines/${line.id}/pins/${date}${guard}`;
    await (wanted === null ? send('DELETE', path) : send('PUT', path, { json: { runTime: wanted } }));
    // Their own change is no conflict, should they make another before the page has caught up.
    setTyped({ text, base: wanted ?? undefined });
    toast(`${dayName(date)} is ${wanted !== null ? 'pinned' : stored ? 'no longer pinned' : 'planned afresh'}.`);
  });
  const save = (wanted: number | null): void => change.mutate(wanted, { onSuccess: () => setTyped(undefined) });

  async function pin(): Promise<void> {
    const found = text.trim() === '' ? 'is required' : runTimeFault(text, line.timeUnit);
    setFault(found);
    if (found) return;
    const [wanted, least] = [typedNumber(text) as number, line.minRunTime ?? 0];
    const doubts = [
      wanted > maxRunTime &&
        `${dayName(date)} has only ${time(maxRunTime)}, so a pin of ${time(wanted)} will be cut to what fits. For overtime, give the day more time in Settings.`,
      wanted > 0 && wanted < least && `${time(wanted)} is less than the line’s minimum run, ${time(least)}.`,
    ];
    if (await askFirst({ title: `Pin ${dayName(date)}?`, doubts, yes: 'Pin it anyway' })) save(wanted);
  }

  return (
    <Form className="pin-form" onSubmit={() => void pin()}>
      <NumberField
        label="Pin the run time at"
        value={text}
        onChange={(next) => {
          setTyped({ text: next, base });
          setFault(undefined);
        }}
        error={fault ?? fieldErrors(change.error).get('runTime') ?? change.error?.message}
      />
      <Button type="submit" icon={Pin} busy={change.isPending && change.variables !== null}>
        Pin
      </Button>
      {(pinned !== undefined || frozen) && (
        <Button busy={change.isPending && change.variables === null} onClick={() => save(null)}>
          {pinned === undefined ? 'Plan afresh' : 'Lift pin'}
        </Button>
      )}
    </Form>
  );
}
