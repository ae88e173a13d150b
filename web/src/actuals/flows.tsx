import type { ReactElement } from 'react';
import type { Line, PastDay, Run } from '../api/shapes';
import { ChangeCell } from '../history/change-cell';
import { useLine } from '../lines/line-context';
import { ordersWait } from '../plan/orders';
import { isOn, machinesOf, runsInWords } from '../shop/timetable';
import { keysOf } from '../ui/format';
import { Headings, Table } from '../ui/surfaces';

type Flow = Exclude<keyof PastDay['actual'], 'runTime' | 'runs'>;
type Flows = Partial<Record<Flow, number>>;
type Columns = Partial<Record<Flow, string>>;
type Compared = Pick<PastDay, 'planned' | 'actual'>;

/** The columns that these days need, by name. */
export function flowsShown(line: Line, days: readonly Compared[]): Columns {
  const waits = ordersWait(line) || days.some(({ actual }) => actual.backlog || actual.late);
  return {
    produced: 'Made',
    ...(days.some(({ actual }) => actual.received) && { received: 'Received' }),
    delivered: 'Delivered',
    ...(waits && { late: 'Of it late', backlog: 'Waiting' }),
    unmet: waits ? 'Lost' : 'Short',
    toOutlets: 'To outlets',
    stock: 'Stock',
  };
}

export function FlowCells(props: { columns: Columns; planned: Flows | null; actual: Flows }): ReactElement[] {
  const { columns, planned, actual } = props;
  return keysOf(columns as Record<Flow, string>).map((flow) => (
    // The books do not keep how much was planned to be late.
    <ChangeCell key={flow} from={planned && flow !== 'late' ? (planned[flow] ?? 0) : null} to={actual[flow] ?? 0} />
  ));
}

/** Whichever machine a report names first. */
export function ranAsPlanned({ planned, actual }: Compared): boolean {
  const inWords = (runs: Run[] = []): string =>
    runsInWords(runs.toSorted((a, b) => a.batchId.localeCompare(b.batchId)));
  return actual.runTime === planned?.runTime && inWords(actual.runs) === inWords(planned.runs);
}

export function RunsCompared({ planned, actual }: Compared): ReactElement {
  const { batches = [], timeUnit } = useLine().line;
  const machines = machinesOf(batches);
  const isFormer = (run: Run): boolean => !machines.some((machine) => isOn(machine)(run));
  const rows = [
    ...machines.map((machine) => ({ name: machine.name, holds: isOn(machine) })),
    ...([...(planned?.runs ?? []), ...actual.runs!].some(isFormer)
      ? [{ name: 'Former batches', holds: isFormer }]
      : []),
  ];
  return (
    <Table label="Runs">
      <Headings texts={['Machine', 'Planned', 'Ran']} />
      <tbody>
        {rows.map(({ name, holds }, row) => {
          const [was, ran] = [planned?.runs, actual.runs].map(
            (runs) => runs && runsInWords(runs.filter(holds), timeUnit),
          );
          return (
            <tr key={row}>
              <th scope="row">{name}</th>
              <td>{was ?? '–'}</td>
              <td>{ran === was ? ran : <strong className="delta">{ran}</strong>}</td>
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}
