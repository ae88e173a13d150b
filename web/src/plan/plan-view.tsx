import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { download } from '../api/client';
import type { Solved } from '../api/queries';
import type { PlanDiff, Warning } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Said } from '../lines/said';
import { ShopCards } from '../shop/shop-cards';
import { Button } from '../ui/controls';
import { counted, exact, shortDate } from '../ui/format';
import { Failure } from '../ui/states';
import { Card, Notice } from '../ui/surfaces';
import { changesOf } from './changes';
import { CureDialog } from './cure-dialog';
import { DayPanel } from './day-panel';
import { daysOf, shortagesOf } from './digest';
import { Headlines } from './headlines';
import { LimitCharts } from './limit-charts';
import { ordersWait } from './orders';
import { OnPaper, PrintButton, Stamp } from './paper';
import { PrintedDays, PrintedShortages } from './printed-plan';
import { ProductGrid } from './product-grid';
import { RunChart } from './run-chart';
import { Shortages } from './shortages';

const WARNINGS_LISTED = 100;

interface PlanViewProps {
  solved: Solved;
  /** Changes to mark. */
  diff?: PlanDiff;
  /** Only the current plan can be pinned. */
  current?: boolean;
}

export function PlanView({ solved, diff, current = false }: PlanViewProps): ReactElement {
  const { line, status } = useLine();
  const days = useMemo(() => daysOf(solved), [solved]);
  const shortages = useMemo(() => shortagesOf(solved), [solved]);
  const { batches } = solved.problem;
  const waits = useMemo(() => ordersWait(solved.problem), [solved]);
  // A date and an id, not places in a list: they stay chosen when a new version moves the days or products.
  const [date, setDate] = useState<string>();
  const [productId, setProductId] = useState<string>();
  // While planning fails, the latest version may begin on a day that is past.
  const first = (current && days.find((each) => each.date >= status.firstOpenDay)) || days[0]!;
  const day = days.find((each) => each.date === date) ?? first;
  const changes = changesOf(diff);
  const choose = (id: string, on: string): void => {
    setProductId(id);
    setDate(on);
  };
  const [curing, setCuring] = useState(false);
  const cure = (id: string, on: string): void => {
    choose(id, on);
    setCuring(current);
  };
  const save = useMutation({
    mutationFn: (format: string) =>
      download(`lines/${line.id}/plans/${solved.version}?format=${format}`, `${line.id}-v${solved.version}.${format}`),
  });
  const downloads = Object.entries({ xlsx: 'Excel', csv: 'CSV' }).map(([format, name]) => (
    <Button
      key={format}
      look="quiet"
      icon={Download}
      aria-label={`Download as ${name}`}
      busy={save.isPending && save.variables === format}
      onClick={() => save.mutate(format)}
    >
      {name}
    </Button>
  ));

  const tools = (
    <>
      {downloads}
      <PrintButton />
    </>
  );
  const period = `${shortDate(solved.firstDate)} to ${shortDate(solved.lastDate)} ${solved.lastDate.slice(0, 4)}`;

  return (
    <>
      <OnPaper>
        <Stamp {...solved} />
      </OnPaper>
      <Warnings warnings={solved.plan.warnings} />
      <Failure error={save.error} />
      <Headlines {...{ solved, days, first, shortages, current }} />
      <div className={batches ? 'plan shop' : 'plan'}>
        {batches ? (
          <ShopCards {...{ solved, days, day, changes, waits, current, period, tools }} onChoose={setDate} />
        ) : (
          <Card
            title={line.timeUnit ? `Run time (${line.timeUnit})` : 'Run time'}
            note={`${period}. Choose a day to see what limits it.`}
            tools={tools}
            className="runs"
          >
            <RunChart days={days} changes={changes} waits={waits} chosen={day.date} onChoose={setDate} />
          </Card>
        )}
        <DayPanel
          key={day.date}
          {...{ day, waits, current }}
          was={changes.get(day.date)?.runTimeWas}
          onCure={(id) => cure(id, day.date)}
        />
        <LimitCharts solved={solved} days={days} productId={productId} onAllProducts={() => setProductId(undefined)} />
        <Shortages {...{ shortages, waits, current }} onChoose={cure} />
        <OnPaper>
          {!batches && <PrintedDays days={days} />}
          <PrintedShortages days={days} waits={waits} />
        </OnPaper>
        <ProductGrid problem={solved.problem} days={days} shortages={shortages} changes={changes} onChoose={choose} />
      </div>
      {curing && (
        <CureDialog
          version={solved.version}
          days={days}
          waits={waits}
          productId={productId!}
          date={day.date}
          onDate={setDate}
          onClose={() => setCuring(false)}
        />
      )}
    </>
  );
}

export function Warnings({ warnings }: { warnings: Warning[] }): ReactNode {
  const [first, ...others] = warnings;
  return (
    first && (
      <Notice tone="warn">
        <Said>{first.message}</Said>
        {others.length > 0 && (
          <details>
            <summary>{counted(others.length, 'more warning')}</summary>
            <ul>
              {others.slice(0, WARNINGS_LISTED).map(({ message }, index) => (
                <li key={index}>
                  <Said>{message}</Said>
                </li>
              ))}
              {others.length > WARNINGS_LISTED && <li>and {exact(others.length - WARNINGS_LISTED)} more</li>}
            </ul>
          </details>
        )}
      </Notice>
    )
  );
}
