import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Run } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Button, NumberField, SelectField } from '../ui/controls';
import { numberText, runTimeFault, typedNumber } from '../ui/format';
import type { Machine } from './timetable';

export interface TypedRun {
  batchId: string;
  text: string;
}

export function typedRuns(runs: readonly Run[]): TypedRun[] {
  return runs
    .filter(({ runTime }) => runTime > 0)
    .map(({ batchId, runTime }) => ({ batchId, text: numberText(runTime) }));
}

export function runFault({ text }: TypedRun, unit: string | undefined): string | undefined {
  return text.trim() === '' ? 'is required' : runTimeFault(text, unit);
}

/** Without those that have a fault. */
export function runsOf(typed: readonly TypedRun[]): Run[] {
  return typed
    .filter((run) => !runFault(run, undefined))
    .map(({ batchId, text }) => ({ batchId, runTime: typedNumber(text) as number }));
}

interface RunFieldsProps {
  machine: Machine;
  legend: string;
  runs: TypedRun[];
  /** Faults show once the form has been sent. */
  checked: boolean;
  onChange: (runs: TypedRun[]) => void;
}

/** One machine's day, in the order of running. A batch runs at most once in it. */
export function RunFields({ machine, legend, runs, checked, onChange }: RunFieldsProps): ReactElement {
  const { timeUnit } = useLine().line;
  const unused = machine.batches.map(({ id }) => id).filter((id) => !runs.some(({ batchId }) => batchId === id));
  return (
    <fieldset className="run-fields">
      <legend>{legend}</legend>
      {runs.map((run, at) => (
        <div key={at}>
          <SelectField
            hideLabel
            label={`Batch of run ${at + 1} on ${machine.name}`}
            value={run.batchId}
            options={Object.fromEntries([run.batchId, ...unused].map((id) => [id, id]))}
            onChange={(batchId) => onChange(runs.with(at, { ...run, batchId }))}
          />
          <NumberField
            hideLabel
            label={`Run time of ${run.batchId}`}
            placeholder={timeUnit}
            value={run.text}
            error={checked ? runFault(run, timeUnit) : undefined}
            onChange={(text) => onChange(runs.with(at, { ...run, text }))}
          />
          <Button
            look="quiet"
            icon={X}
            aria-label={`Remove the run of ${run.batchId}`}
            onClick={() => onChange(runs.toSpliced(at, 1))}
          />
        </div>
      ))}
      <div className="row">
        {runs.length === 0 && <span className="muted">Idle</span>}
        {unused.length > 0 && (
          <Button
            look="quiet"
            icon={Plus}
            aria-label={`Add a run on ${machine.name}`}
            onClick={() => onChange([...runs, { batchId: unused[0]!, text: '' }])}
          >
            Add a run
          </Button>
        )}
      </div>
    </fieldset>
  );
}
