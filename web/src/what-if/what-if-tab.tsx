import { queryOptions, useMutation, useQuery } from '@tanstack/react-query';
import { FlaskConical, Plus } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { isCalendarDate } from '../../../src/input/dates';
import { ask, readAll } from '../api/client';
import { queryClient, useVersion } from '../api/queries';
import type { Line, Pin, ShopSuggestion, StoredDemand, WhatIfResult } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Button, Form } from '../ui/controls';
import { useDraft } from '../ui/hooks';
import { Empty, Failure, Loading } from '../ui/states';
import { Card } from '../ui/surfaces';
import { AdviceCard } from './advice-card';
import { ChangeFields } from './change-fields';
import { changeFor, faultsOf, kindOf, type Change, type Present } from './changes';
import { Outcome, type Trial } from './outcome';
import { scenarioOf } from './scenario';

function demandOf(line: Line, changes: readonly Change[]) {
  const named = changes.filter((change) => kindOf(change, line).dated).map(({ date }) => date);
  const dates = [...new Set(named)].filter(isCalendarDate);
  const read = async (date: string): Promise<[string, StoredDemand | undefined]> => [
    date,
    (await readAll<StoredDemand>(`lines/${line.id}/demand`, { from: date, to: date }))[0],
  ];
  return queryOptions({
    queryKey: ['line', line.id, 'demand-on', dates],
    queryFn: async () => new Map(await Promise.all(dates.map(read))),
  });
}

export function WhatIfTab(): ReactElement {
  const { line, changeCount, status } = useLine();
  const date = status.firstOpenDay;
  const blank: Change = { kind: 'demand', productId: '', batchId: '', machine: '', date, value: '' };
  const [changes = [blank], keep] = useDraft<Change[]>(`what-if ${line.id}`, { guarded: false });
  const [checked, setChecked] = useState(false);
  const days = useVersion(line.id, line.batches && status.latest?.version).data?.plan.days;
  const present: Present = { line, status, days, demand: useQuery(demandOf(line, changes)).data };

  const trial = useMutation({
    mutationFn: async (tried: Change[]): Promise<Trial | null> => {
      const now = { ...present, demand: await queryClient.fetchQuery({ ...demandOf(line, tried), staleTime: 0 }) };
      setChecked(true);
      if (tried.some((change) => Object.keys(faultsOf(change, now)).length > 0)) return null;
      const pins = line.batches ? await readAll<Pin>(`lines/${line.id}/pins`, { from: date }) : [];
      const scenario = scenarioOf(tried, now, pins);
      const result = await ask<WhatIfResult>('POST', `lines/${line.id}/what-if`, { json: scenario });
      return { scenario, changeCount, result };
    },
    gcTime: 0,
  });
  // On a narrow screen the answer is below the form and the advice.
  const answer = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { top = 0 } = answer.current?.getBoundingClientRect() ?? {};
    if (trial.data && (top < 0 || top > innerHeight / 2)) answer.current?.scrollIntoView();
  }, [trial.data]);

  // A result is only ever shown beside the changes that gave it.
  const setChanges = (next: Change[]): void => {
    keep(next.length > 0 ? next : undefined);
    setChecked(false);
    trial.reset();
  };
  const trySuggestion = (suggestion: ShopSuggestion): void => {
    const tried = [changeFor(suggestion, line, status.firstOpenDay)];
    setChanges(tried);
    trial.mutate(tried);
  };

  return (
    <div className="beside">
      <div className="stack">
        <Card title="What if" note="Nothing is stored until you apply it.">
          <Form className="stack" onSubmit={() => trial.mutate(changes)}>
            {changes.map((change, index) => (
              <ChangeFields
                key={index}
                name={`Change ${index + 1}`}
                change={change}
                present={present}
                faults={checked ? faultsOf(change, present) : {}}
                onChange={(next) => setChanges(changes.with(index, next))}
                onRemove={() => setChanges(changes.toSpliced(index, 1))}
              />
            ))}
            <Failure error={trial.error} />
            <div className="row spread">
              <Button icon={Plus} onClick={() => setChanges([...changes, blank])}>
                Add a change
              </Button>
              <Button
                type="submit"
                look={trial.data ? undefined : 'primary'}
                icon={FlaskConical}
                busy={trial.isPending}
              >
                Try it
              </Button>
            </div>
          </Form>
        </Card>
        {status.latest && status.state !== 'no-demand' && (
          <AdviceCard latest={status.latest.version} onTry={trySuggestion} />
        )}
      </div>
      <div ref={answer} className="stack answer">
        {trial.isPending && <Loading what="the what-if" />}
        {trial.data && <Outcome trial={trial.data} onApplied={() => keep(undefined)} />}
        {!trial.isPending && !trial.data && (
          <div className="card">
            <Empty icon={FlaskConical} title="Try a change before you make it">
              Describe a rush order, an extra shift or a larger store, or try a piece of advice. Its plan appears here,
              beside the current one.
            </Empty>
          </div>
        )}
      </div>
    </div>
  );
}
