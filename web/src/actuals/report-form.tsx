import { useState, type ReactElement } from 'react';
import type { ReportReceipt } from '../../../src/service/reports/report-receipt.schema';
import { ApiError, ask, send } from '../api/client';
import { useLineChange } from '../api/queries';
import { useLine } from '../lines/line-context';
import { readGuarded } from '../plan/guarded';
import { RunFields, runsOf, typedRuns } from '../shop/run-fields';
import { isOn, machinesOf, runsInWords } from '../shop/timetable';
import { askFirst } from '../ui/ask-first';
import { Button, Form, NumberField } from '../ui/controls';
import { dayName, numberText, quantityFault, runTimeFault, typedNumber, withUnit } from '../ui/format';
import { Failure } from '../ui/states';
import { Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { countsOf, firstFaultIn, ProductCounts, quantitiesOf } from './product-counts';
import { doubtsAbout, readReport, yieldOf, type DayToClose } from './reported-day';

/** The form has asked about these before it saved. */
const NOTES_ASKED_ABOUT = ['days-skipped', 'run-time-over-hours', 'past-date'];

export function ReportForm({ day, onDone }: { day: DayToClose; onDone: () => void }): ReactElement {
  const { line, status } = useLine();
  const { date, stored, planned } = day;
  const [runTime, setRunTime] = useState(numberText(stored?.runTime));
  const [runs, setRuns] = useState(() => typedRuns(stored?.runs ?? planned?.runs ?? []));
  const [totalRoom, setTotalRoom] = useState(numberText(stored?.outletRoom?.total));
  const [counts, setCounts] = useState(() => countsOf(stored));
  const [checked, setChecked] = useState(false);

  // A day is reported as it was planned, even if the line has gained or lost its batches since.
  const byRuns = Boolean(planned ? planned.runs : line.batches);
  const machines = machinesOf(line.batches ?? []);
  const gone = (planned?.runs ?? []).filter((run) => !machines.some((machine) => isOn(machine)(run)));
  if (gone.length > 0)
    machines.push({
      id: '\0',
      name: 'Former batches',
      batches: gone.map(({ batchId }) => ({ id: batchId, rates: {} })),
    });

  const timeFault = byRuns ? undefined : runTimeFault(runTime, line.timeUnit);
  const ran = byRuns
    ? { runs: runsOf(runs) }
    : { runTime: timeFault ? undefined : (typedNumber(runTime) as number | undefined) };
  const countFault = firstFaultIn(counts);
  const faulty = timeFault ?? countFault ?? quantityFault(totalRoom) ?? (byRuns && runsOf(runs).length < runs.length);

  const change = useLineChange(line.id, async (json: object | null) => {
    const now = await readGuarded(line.id, () => readReport(line.id, date));
    if (JSON.stringify(now.stored) !== JSON.stringify(stored))
      throw new ApiError(412, 'Someone else reported on this day meanwhile. Open it again to see their report.');
    const path = `lines/${line.id}/closed-days`;
    if (!json) {
      await send('DELETE', `${path}/${date}${now.guard}`);
      return toast(`The report for ${dayName(date)} is withdrawn.`);
    }
    const { notes } = await ask<ReportReceipt>('POST', path + now.guard, { json });
    toast(
      `${dayName(date)} is closed.`,
      notes.filter(({ code }) => !NOTES_ASKED_ABOUT.includes(code)),
    );
  });

  async function report(): Promise<void> {
    setChecked(true);
    if (faulty) return;
    const outletRoom = { total: typedNumber(totalRoom), products: quantitiesOf(counts.room) };
    const json = {
      date,
      ...ran,
      produced: quantitiesOf(counts.produced),
      stock: quantitiesOf(counts.stock),
      backlog: quantitiesOf(counts.backlog),
      ...((outletRoom.total !== undefined || outletRoom.products) && { outletRoom }),
    };
    const doubts = doubtsAbout(line, status, day, json);
    if (await askFirst({ title: `Close ${dayName(date)}?`, doubts, yes: 'Close it anyway' }))
      change.mutate(json, { onSuccess: onDone });
  }

  const fillsUp = line.outletScope === 'horizon';
  return (
    <Form className="stack" onSubmit={() => void report()}>
      {stored && <Notice>This day is closed. Saving corrects its report, and later days follow.</Notice>}
      {byRuns && (
        <div className="machine-runs">
          {machines.map((machine) => (
            <RunFields
              key={machine.id}
              machine={machine}
              legend={`${machine.name} ran (planned: ${runsInWords(planned?.runs?.filter(isOn(machine)) ?? [], line.timeUnit)})`}
              runs={runs.filter(isOn(machine))}
              checked={checked}
              onChange={(own) =>
                setRuns(machines.flatMap((each) => (each === machine ? own : runs.filter(isOn(each)))))
              }
            />
          ))}
        </div>
      )}
      {(!byRuns || fillsUp) && (
        <div className="form-grid">
          {!byRuns && (
            <NumberField
              label="Actual run time"
              value={runTime}
              onChange={setRunTime}
              error={checked ? timeFault : undefined}
              hint={`Empty: as planned${planned ? `, ${withUnit(planned.runTime, line.timeUnit)}` : ''}.`}
            />
          )}
          {fillsUp && (
            <NumberField
              label="Room left at all outlets"
              value={totalRoom}
              onChange={setTotalRoom}
              error={checked ? quantityFault(totalRoom) : undefined}
              hint="Empty: worked out."
            />
          )}
        </div>
      )}
      <ProductCounts
        counts={counts}
        plannedStock={planned?.stock}
        expected={yieldOf(line, { runTime: ran.runTime ?? planned?.runTime, runs: ran.runs })}
        onChange={setCounts}
      />
      {checked && countFault ? <Notice tone="bad">{countFault}</Notice> : <Failure error={change.error} />}
      <footer>
        {stored && (
          <Button
            busy={change.isPending && !change.variables}
            onClick={() => change.mutate(null, { onSuccess: onDone })}
          >
            Withdraw the report
          </Button>
        )}
        <Button type="submit" look="primary" busy={change.isPending && Boolean(change.variables)}>
          {stored ? 'Save the correction' : `Close ${dayName(date)}`}
        </Button>
      </footer>
    </Form>
  );
}
