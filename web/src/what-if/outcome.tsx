import { FlaskConical } from 'lucide-react';
import type { ReactElement } from 'react';
import { useLocation } from 'wouter';
import { ask, guarded } from '../api/client';
import { applyChanges, useLineChange } from '../api/queries';
import type { DemandReceipt, WhatIfResult } from '../api/shapes';
import { Comparison } from '../history/comparison';
import { useLine } from '../lines/line-context';
import { Warnings } from '../plan/plan-view';
import { overlongDay } from '../settings/doubts';
import { useCaller } from '../shell/session';
import { askFirst } from '../ui/ask-first';
import { Button } from '../ui/controls';
import { dayName, withUnit } from '../ui/format';
import { Failure } from '../ui/states';
import { Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import type { Scenario } from './scenario';

export interface Trial {
  scenario: Scenario;
  /** Of the line as the scenario was made from it. */
  changeCount: number;
  result: WhatIfResult;
}

function pinsCutShort({ scenario: { pins = [] }, result }: Trial, timeUnit: string | undefined): string[] {
  return pins.flatMap((pin) => {
    const day = result.plan.days.find(({ date }) => date === pin.date);
    const asked = 'runs' in pin ? pin.runs : [{ batchId: undefined, runTime: pin.runTime ?? 0 }];
    return asked.flatMap(({ batchId, runTime }) => {
      const fits = batchId ? (day?.runs?.find((run) => run.batchId === batchId)?.runTime ?? 0) : (day?.runTime ?? 0);
      const what = `${batchId ? `${batchId} on ` : ''}${dayName(pin.date)}`;
      return day && fits < runTime
        ? `${what} is pinned at ${withUnit(runTime, timeUnit)}, and only ${withUnit(fits, timeUnit)} of that fit.`
        : [];
    });
  });
}

export function Outcome({ trial, onApplied }: { trial: Trial; onApplied: () => void }): ReactElement {
  const { line, status } = useLine();
  const { mayPlan, mayPublish } = useCaller();
  const [, navigate] = useLocation();
  const { scenario, changeCount, result } = trial;
  const onlyDemand = !scenario.settings && !scenario.pins;
  const applying = useLineChange(line.id, async (): Promise<boolean> => {
    const doubts = [overlongDay({ ...line, ...scenario.settings }, line), ...pinsCutShort(trial, line.timeUnit)];
    if (!(await askFirst({ title: 'Apply this what-if?', doubts, yes: 'Apply it anyway' }))) return false;
    // A publisher may send demand, but not changes at large.
    const { notes } = await (onlyDemand
      ? ask<DemandReceipt>('POST', guarded(`lines/${line.id}/demand`, changeCount), { json: scenario.demand })
      : applyChanges(line.id, scenario, changeCount));
    toast('The what-if is applied.', notes);
    return true;
  });
  const onSuccess = (applied: boolean): void => {
    if (!applied) return;
    onApplied();
    navigate(`/lines/${line.id}`);
  };
  const outdated = !applying.isPending && result.baseVersion !== (status.latest?.version ?? null);
  const applyButton = (onlyDemand ? mayPublish : mayPlan) && !status.archived && (
    <Button look="primary" busy={applying.isPending} onClick={() => applying.mutate(undefined, { onSuccess })}>
      Apply to the line
    </Button>
  );
  return (
    <>
      <Notice tone={outdated ? 'warn' : 'info'} icon={FlaskConical} actions={applyButton}>
        <strong>This is a trial.</strong>{' '}
        {outdated
          ? 'The line has changed since it was tried. Try it again for today’s figures.'
          : `Its plan is ${result.plan.status === 'optimal' ? 'proven best' : 'the best found in time, and not proven'}.`}
      </Notice>
      <Failure error={applying.error} />
      <Warnings warnings={result.plan.warnings} />
      <Comparison
        diff={result.diff}
        days={result.plan.days}
        base={result.baseVersion ?? undefined}
        names={{ from: 'Current plan', to: 'What-if' }}
      />
    </>
  );
}
