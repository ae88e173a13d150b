import { machineOf } from '../../../src/model/defaults';
import type { Batch, Line, Pin, PostedUpdate, Run } from '../api/shapes';
import { newValue, type Change, type Present } from './changes';

type PinChange = { runTime: number | null } | { runs: Run[] };

/** The same request serves to try the changes and to apply them. */
export interface Scenario {
  settings?: Partial<Line>;
  demand?: PostedUpdate[];
  pins?: ({ date: string } & PinChange)[];
}

function withDate<Entry extends { date: string }>(calendar: readonly Entry[] = [], entry: Entry): Entry[] {
  const merged = { ...calendar.find(({ date }) => date === entry.date), ...entry };
  return [...calendar.filter(({ date }) => date !== entry.date), merged].sort((a, b) => a.date.localeCompare(b.date));
}

/** What one change makes of the settings. */
function settingsWith(line: Line, change: Change, value: number): Partial<Line> {
  const { kind, productId, batchId, machine, date } = change;
  const batchesWith = (edit: (batch: Batch) => Partial<Batch>): Partial<Line> => ({
    batches: line.batches?.map((batch) => (batch.id === batchId ? { ...batch, ...edit(batch) } : batch)),
  });
  if (kind === 'maxRunTime') return { calendar: withDate(line.calendar, { date, maxRunTime: value }) };
  if (kind === 'openOutlets' || kind === 'closeOutlets')
    return { calendar: withDate(line.calendar, { date, outletsOpen: kind === 'openOutlets' }) };
  if (kind === 'machineTime') {
    const { machines = [] } = line;
    const all = machines.some(({ id }) => id === machine) ? machines : [...machines, { id: machine }];
    return {
      machines: all.map((each) =>
        each.id === machine ? { ...each, calendar: withDate(each.calendar, { date, maxRunTime: value }) } : each,
      ),
    };
  }
  if (kind === 'demandFirst' || kind === 'runTimeFirst')
    return { objective: kind === 'demandFirst' ? 'demand' : 'run-time' };
  if (kind === 'rate' && line.batches) return batchesWith(({ rates }) => ({ rates: { ...rates, [productId]: value } }));
  if (kind === 'changeoverTime' || (kind === 'minRunTime' && batchId)) return batchesWith(() => ({ [kind]: value }));
  if (kind === 'frozenDays' || kind === 'minRunTime' || productId === '') return { [kind]: value };
  return { products: line.products.map((each) => (each.id === productId ? { ...each, [kind]: value } : each)) };
}

export function scenarioOf(changes: readonly Change[], present: Present, storedPins: readonly Pin[]): Scenario {
  const { line } = present;
  const settings: Partial<Line> = {};
  const demand: PostedUpdate[] = [];
  const pins = new Map<string, PinChange>();

  /** A pin fixes its machine's whole day, so the machine's other runs stay as pinned or planned. */
  function runsWith({ date, batchId }: Change, runTime: number): Run[] {
    const machines = new Map(line.batches?.map((batch) => [batch.id, machineOf(batch)]));
    const isAlongside = (run: Run): boolean => machines.get(run.batchId) === machines.get(batchId);
    const typed = pins.get(date);
    const pinned =
      (typed ? ('runs' in typed ? typed.runs : []) : storedPins.find((pin) => pin.date === date)?.runs) ?? [];
    const planned = present.days?.find((day) => day.date === date)?.runs?.filter(isAlongside) ?? [];
    const runs = pinned.some(isAlongside) ? pinned : [...pinned, ...planned];
    const all = runs.some((run) => run.batchId === batchId) ? runs : [...runs, { batchId, runTime }];
    return all.map((run) => ({ batchId: run.batchId, runTime: run.batchId === batchId ? runTime : run.runTime }));
  }

  for (const change of changes) {
    const { kind, productId, date } = change;
    const value = newValue(change, present) ?? 0;
    if (kind === 'demand' || kind === 'receipts')
      demand.push({ date, mode: 'merge', demand: {}, [kind]: { [productId]: value } });
    else if (kind === 'liftPin') pins.set(date, { runTime: null });
    else if (kind === 'pin') pins.set(date, line.batches ? { runs: runsWith(change, value) } : { runTime: value });
    else Object.assign(settings, settingsWith({ ...line, ...settings }, change, value));
  }
  return {
    ...(Object.keys(settings).length > 0 && { settings }),
    ...(demand.length > 0 && { demand }),
    ...(pins.size > 0 && { pins: [...pins].map(([date, pin]) => ({ date, ...pin })) }),
  };
}
