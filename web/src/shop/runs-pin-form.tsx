import { Pin } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { send } from '../api/client';
import { refreshLines, useLineChange, usePins } from '../api/queries';
import type { Pin as StoredPin, Run } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { readGuarded } from '../plan/guarded';
import { readPin } from '../plan/pin-form';
import { askFirst } from '../ui/ask-first';
import { Button, Form } from '../ui/controls';
import { dayName, sum, withUnit } from '../ui/format';
import { Failure } from '../ui/states';
import { toast } from '../ui/toast';
import { RunFields, runsOf, typedRuns, type TypedRun } from './run-fields';
import { changeoverTimeOf, isOn, machinesOf, runsInWords, type Machine, type Shift } from './timetable';

const idle = ({ batches }: Machine): Run => ({ batchId: batches[0]!.id, runTime: 0 });

/** A date has one pin for all machines. This form changes one machine's part of it, and keeps the rest. */
export function RunsPinForm({ shift }: { shift: Shift }): ReactElement {
  const { line } = useLine();
  const { machine, date, hours } = shift;
  const machines = machinesOf(line.batches ?? []);
  const runsIn = (pin: StoredPin | undefined): Run[] => pin?.runs ?? (pin?.runTime === 0 ? machines.map(idle) : []);
  const inWords = (runs: Run[]): string | undefined => (runs.length > 0 ? runsInWords(runs, line.timeUnit) : undefined);
  const datePin = usePins(line.id).data?.find((pin) => pin.date === date);
  const pinned = runsIn(datePin).filter(isOn(machine));
  // With the pin that the planner saw when they began to type.
  const [typed, setTyped] = useState<{ runs: TypedRun[]; base: string | undefined }>();
  const { runs, base } = typed ?? { runs: typedRuns(pinned.length > 0 ? pinned : shift.runs), base: inWords(pinned) };
  const [checked, setChecked] = useState(false);
  const time = (value: number): string => withUnit(value, line.timeUnit);

  const change = useLineChange(line.id, async (wanted: Run[]) => {
    const { stored, guard } = await readGuarded(line.id, () => readPin(line.id, date));
    const theirs = inWords(runsIn(stored).filter(isOn(machine)));
    if (theirs !== base) {
      setTyped({ runs, base: theirs });
      await refreshLines([line.id]);
      const what = theirs ? `pinned this machine’s day (${theirs})` : 'lifted this pin';
      throw new Error(`Someone else ${what} meanwhile. Repeat your change to overrule them.`);
    }
    // The service would refuse the runs of a batch that the line has lost. Its plans already pass over them.
    const others = machines.filter(({ id }) => id !== machine.id);
    const all = [...others.flatMap((other) => runsIn(stored).filter(isOn(other))), ...wanted];
    const path = `lines/${line.id}/pins/${date}${guard}`;
    await (all.length > 0 ? send('PUT', path, { json: { runs: all } }) : send('DELETE', path));
    setTyped({ runs, base: inWords(wanted) });
    const day = dayName(date);
    if (wanted.length === 0 && !theirs) toast(`${day} is planned afresh.`);
    else toast(`${machine.name} is ${wanted.length > 0 ? 'pinned' : 'no longer pinned'} on ${day}.`);
  });
  const save = (wanted: Run[]): void => change.mutate(wanted, { onSuccess: () => setTyped(undefined) });

  async function pin(): Promise<void> {
    const wanted = runsOf(runs);
    setChecked(wanted.length < runs.length);
    if (wanted.length < runs.length) return;
    const changing = changeoverTimeOf(machine, shift.mounted, wanted);
    const needed = changing + sum(wanted, ({ runTime }) => runTime);
    const tooShort = wanted.map(({ batchId, runTime }) => {
      const least = machine.batches.find(({ id }) => id === batchId)!.minRunTime ?? line.minRunTime ?? 0;
      return (
        runTime > 0 && runTime < least && `${time(runTime)} of ${batchId} is less than its minimum run, ${time(least)}.`
      );
    });
    const doubts = [
      needed > hours &&
        `This takes ${time(needed)}${changing > 0 ? ` with ${time(changing)} for changeovers` : ''}, and ${machine.name} has only ${time(hours)} on ${dayName(date)}. The pin will be cut to what fits.`,
      ...tooShort,
    ];
    if (await askFirst({ title: `Pin ${dayName(date)}?`, doubts, yes: 'Pin it anyway' }))
      save(wanted.length > 0 ? wanted : [idle(machine)]);
  }

  // Only the whole date can be thawed, which would lift another machine's pin.
  const mayThaw = shift.held === 'frozen' && !datePin;
  return (
    <Form className="runs-pin-form" onSubmit={() => void pin()}>
      <RunFields
        machine={machine}
        legend="Pin this machine’s day"
        runs={runs}
        checked={checked}
        onChange={(next) => setTyped({ runs: next, base })}
      />
      <Failure error={change.error} />
      <div className="row">
        <Button type="submit" icon={Pin} busy={change.isPending && change.variables.length > 0}>
          Pin
        </Button>
        {(pinned.length > 0 || mayThaw) && (
          <Button busy={change.isPending && change.variables.length === 0} onClick={() => save([])}>
            {pinned.length > 0 ? 'Lift pin' : 'Plan the day afresh'}
          </Button>
        )}
      </div>
    </Form>
  );
}
