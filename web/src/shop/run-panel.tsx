import { Clock, Package, Pin, Shield, Snowflake, Truck } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import { HeldBadge } from '../plan/day-panel';
import type { Day } from '../plan/digest';
import { ReasonList } from '../plan/reason-list';
import { told, type Told } from '../plan/reasons';
import { useCaller } from '../shell/session';
import { amount, dayName, withUnit } from '../ui/format';
import { Badge, Card } from '../ui/surfaces';
import { purposesOf, type Purpose } from './purposes';
import { RunsPinForm } from './runs-pin-form';
import { isOn, type Shift, type TimedRun } from './timetable';

interface RunPanelProps {
  solved: Solved;
  day: Day;
  shift: Shift;
  /** None where the machine is idle. */
  run: TimedRun | undefined;
  was: string | undefined;
  current: boolean;
}

export function RunPanel({ solved, day, shift, run, was, current }: RunPanelProps): ReactElement {
  const { line, status } = useLine();
  const { mayPlan } = useCaller();
  const { machine, date } = shift;
  const purposes = useMemo(() => (run ? purposesOf(solved, date, run) : []), [solved, date, run]);
  const before = run && (shift.runs[shift.runs.indexOf(run) - 1]?.batchId ?? shift.mounted);
  const changeover = `a changeover${run?.changeoverTime ? ` of ${withUnit(run.changeoverTime, line.timeUnit)}` : ''}`;
  const badges = (
    <>
      {was && <Badge tone="changed">was {was}</Badge>}
      <HeldBadge held={shift.held} />
    </>
  );
  return (
    <Card title={`${machine.name}, ${dayName(date)}`} className="day-panel run-panel" tools={badges}>
      <div className="why">
        <p className="figure">
          {run ? run.batchId : 'Idle'}{' '}
          {run && (
            <small>
              for {withUnit(run.runTime, line.timeUnit)}
              {run.changeover && `, after ${changeover}${before ? ` from ${before}` : ''}`}
            </small>
          )}
        </p>
        {run && (
          <div>
            <h3>Why this run?</h3>
            <ReasonList reasons={purposes.map(inWords)} />
          </div>
        )}
        <div>
          <h3>{run ? 'Why not longer?' : 'Why no run?'}</h3>
          <ReasonList reasons={limitsOn(day, shift, run)} />
        </div>
      </div>
      {current && mayPlan && date >= status.firstOpenDay && <RunsPinForm key={`${date} ${machine.id}`} shift={shift} />}
    </Card>
  );
}

function inWords({ productId, made, orders, safetyFrom }: Purpose): Told {
  const makes = `Makes ${amount(made)} of ${productId}`;
  if (orders)
    return {
      icon: Truck,
      text: `${makes}. Without it, up to ${amount(orders.quantity)} go short from ${dayName(orders.from)}`,
    };
  return safetyFrom
    ? { icon: Shield, text: `${makes}. Without it, the safety stock runs low from ${dayName(safetyFrom)}` }
    : { icon: Package, text: `${makes}, for stock and outlets: no order in this plan needs it` };
}

function limitsOn({ limitedBy }: Day, { machine, hours, held }: Shift, run: TimedRun | undefined): Told[] {
  if (hours === 0) return [{ icon: Clock, text: `${machine.name} has no time to run on this day` }];
  if (held === 'pinned') return [{ icon: Pin, text: 'The machine’s day is pinned' }];
  if (held) return [{ icon: Snowflake, text: 'The day is frozen: it keeps the runs last planned for it' }];
  const ofMachine = limitedBy.filter(isOn(machine));
  const own = ofMachine.filter(({ batchId }) => batchId === run?.batchId);
  // A machine that is out of hours has one reason, which names its last run.
  return (own.length > 0 ? own : ofMachine).map(told);
}
