import { Clock, TriangleAlert } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import { amount, counted, dayName, exact, percent, someOf, sum, withUnit } from '../ui/format';
import { Figure } from '../ui/surfaces';
import { inParts, type Day, type Shortage } from './digest';
import { allOrders, ordersOver, ordersWait, together, type Orders } from './orders';
import { reasonInBrief } from './reasons';
import { TrustFigure } from './trust-figure';

interface HeadlinesProps {
  solved: Solved;
  days: Day[];
  /** The next day to run. */
  first: Day;
  shortages: Shortage[];
  current: boolean;
}

export function Headlines({ solved, days, first, shortages, current }: HeadlinesProps): ReactElement {
  const { line, status } = useLine();
  const { plan, problem } = solved;
  const available = sum(days, (day) => day.maxRunTime);
  const changeovers = days.flatMap(({ runs = [] }) => runs).filter((run) => run.changeover).length;
  const demand = plan.totalDelivered + plan.totalUnmet;
  const orders = useMemo(
    () =>
      ordersWait(problem) ? together(problem.products.map((_, at) => ordersOver(problem, plan.days, at))) : undefined,
    [problem, plan],
  );
  const firstShort = days.find((day) => day.short.length > 0);
  const batchIds = first.runs?.map(({ batchId }) => batchId);

  return (
    <dl className="figures card headlines">
      <Figure
        label={first.date === status.today ? 'Run today' : `Run on ${dayName(first.date)}`}
        value={exact(first.runTime)}
        unit={`of ${withUnit(first.maxRunTime, line.timeUnit)}`}
        share={first.runTime / first.maxRunTime}
      >
        {batchIds ? someOf(batchIds, 3) || 'Nothing runs' : reasonInBrief(first)}
      </Figure>
      <Figure label="Machine use" value={percent(plan.totalRunTime, available)} share={plan.totalRunTime / available}>
        {exact(plan.totalRunTime)} of {withUnit(available, line.timeUnit)}
        {problem.batches ? `, ${counted(changeovers, 'changeover')}` : ` in ${counted(days.length, 'day')}`}
      </Figure>
      {orders ? (
        <OnTimeFigure {...orders} />
      ) : (
        <Figure label="Demand met" value={percent(plan.totalDelivered, demand)} share={plan.totalDelivered / demand}>
          {amount(plan.totalDelivered)} of {amount(demand)} delivered
        </Figure>
      )}
      {firstShort ? (
        <Figure
          label="First shortage"
          value={
            <>
              {plan.totalUnmet > 0 ? <TriangleAlert className="bad" /> : <Clock className="warn" />}{' '}
              {dayName(firstShort.date)}
            </>
          }
        >
          {orders ? (plan.totalUnmet > 0 ? 'Late or lost' : 'Only late') : `${amount(plan.totalUnmet)} short in all`}:{' '}
          {shortages.length > 1 ? counted(shortages.length, 'product') : shortages[0]!.id}
        </Figure>
      ) : (
        <Figure label="Shortages" value="None">
          Every order is delivered
        </Figure>
      )}
      <TrustFigure solved={solved} current={current} />
    </dl>
  );
}

export function OnTimeFigure(orders: Omit<Orders, 'demand'>): ReactElement {
  const { onTime, late, lost, waiting } = orders;
  return (
    <Figure label="On time" value={percent(onTime, allOrders(orders))} share={onTime / allOrders(orders)}>
      {inParts({ 'on time': onTime, late, lost, 'still waiting': waiting }) || 'No orders'}
    </Figure>
  );
}
