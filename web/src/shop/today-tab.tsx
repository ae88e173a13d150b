import { ClipboardList } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { useVersion, type Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import { OnPaper, PrintButton, Stamp } from '../plan/paper';
import { SelectField } from '../ui/controls';
import { dayName, fullDate } from '../ui/format';
import { Empty, Loaded } from '../ui/states';
import { Age } from '../ui/surfaces';
import { MachineSheet } from './machine-sheet';
import { timetableOf } from './timetable';

const ALL = 'all';

export function TodayTab(): ReactElement {
  const { line, status } = useLine();
  const version = status.state === 'no-demand' ? undefined : status.latest?.version;
  const query = useVersion(line.id, version);
  if (version === undefined) return <NoSheet />;
  return (
    <Loaded query={query} what="the plan">
      {(solved) =>
        solved.problem.batches && solved.lastDate >= status.firstOpenDay ? <Sheet solved={solved} /> : <NoSheet />
      }
    </Loaded>
  );
}

function NoSheet(): ReactElement {
  return (
    <div className="card">
      <Empty icon={ClipboardList} title="No runs are planned">
        Once the line has batches and a plan, each machine’s work for the day stands here.
      </Empty>
    </div>
  );
}

function Sheet({ solved }: { solved: Solved }): ReactElement {
  const { line, status } = useLine();
  const { machines, shifts, colours } = useMemo(() => timetableOf(solved), [solved]);
  const dates = solved.plan.days.map(({ date }) => date).filter((date) => date >= status.firstOpenDay);
  const [wantedDate, setDate] = useState('');
  const date = dates.includes(wantedDate) ? wantedDate : dates[0]!;
  // An operator's phone keeps to their machine. The prefix keeps a machine named "all" apart.
  const memory = `batch-planner.machine.${line.id}`;
  const [wanted, setWanted] = useState(() => localStorage.getItem(memory));
  const options = { [ALL]: 'All machines', ...Object.fromEntries(machines.map(({ id, name }) => [`id ${id}`, name])) };
  const only = machines.find(({ id }) => `id ${id}` === wanted);
  const chooseMachine = (next: string): void => {
    localStorage.setItem(memory, next);
    setWanted(next);
  };

  return (
    <>
      <div className="page-head sheet-head">
        <div>
          <h2>
            {date === status.today && 'Today, '}
            {fullDate(date)}
          </h2>
          <p>
            Version {solved.version}, planned <Age of={solved.createdAt} timeZone={line.timeZone} />
          </p>
          <OnPaper>
            <Stamp {...solved} />
          </OnPaper>
        </div>
        <div className="row">
          {machines.length > 1 && (
            <SelectField
              hideLabel
              label="Machine"
              value={only ? wanted! : ALL}
              options={options}
              onChange={chooseMachine}
            />
          )}
          <SelectField
            hideLabel
            label="Day"
            value={date}
            options={Object.fromEntries(dates.map((each) => [each, dayName(each)]))}
            onChange={setDate}
          />
          <PrintButton />
        </div>
      </div>
      <div className="sheets">
        {machines.map(
          (machine, row) =>
            (!only || machine === only) && (
              <MachineSheet
                key={machine.id}
                shifts={shifts[row]!.filter((shift) => shift.date >= date)}
                colours={colours}
              />
            ),
        )}
      </div>
    </>
  );
}
