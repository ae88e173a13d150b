import { useQuery } from '@tanstack/react-query';
import { CircleCheck, LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Cure, ShortageAdvice } from '../../../src/service/planning/shortage.schema';
import { ask, withQuery } from '../api/client';
import { applyChanges, useLineChange } from '../api/queries';
import { useLine } from '../lines/line-context';
import { Said } from '../lines/said';
import { useCaller } from '../shell/session';
import { Button, SelectField } from '../ui/controls';
import { amount, dayName } from '../ui/format';
import { Failure, Loaded } from '../ui/states';
import { Dialog, Notice } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { inParts, type Day } from './digest';

interface CureDialogProps {
  version: number;
  days: Day[];
  waits: boolean;
  productId: string;
  date: string;
  onDate: (date: string) => void;
  onClose: () => void;
}

export function CureDialog({ version, days, waits, productId, date, onDate, onClose }: CureDialogProps): ReactElement {
  const { line, status } = useLine();
  const shortDays = days.flatMap((day) => {
    const flows = day.date >= status.firstOpenDay && day.short.find(({ id }) => id === productId);
    if (!flows) return [];
    const parts = inParts({ [waits ? 'lost' : 'short']: flows.unmet, waiting: flows.backlog });
    return [[day.date, `${dayName(day.date)}: ${parts}`] as const];
  });
  // A new version may have moved the shortage, or cured it.
  const [shown] = shortDays.find(([each]) => each === date) ?? shortDays[0] ?? [];
  const advice = useQuery({
    queryKey: ['shortage', line.id, version, productId, shown],
    queryFn: ({ signal }) =>
      ask<ShortageAdvice>('GET', withQuery(`lines/${line.id}/advice/shortage`, { productId, date: shown }), { signal }),
    enabled: shown !== undefined,
    // Each answer takes several solves.
    staleTime: Infinity,
    refetchInterval: false,
    gcTime: 30_000,
  });
  // The version's own is there at once, and is from a full solve, where the advice's is from a hurried one.
  const cause =
    days.find((day) => day.date === shown)?.shortages?.find((each) => each.productId === productId) ??
    advice.data?.cause;

  return (
    <Dialog title={`${productId} goes short`} onClose={onClose}>
      {shown === undefined ? (
        <Notice tone="good">It no longer does, in version {version}.</Notice>
      ) : (
        <>
          <div className="cure-day">
            <SelectField label="Day" value={shown} options={Object.fromEntries(shortDays)} onChange={onDate} />
          </div>
          {cause && (
            <div>
              <h3>Why</h3>
              <p>
                <Said>{cause.message}</Said>
              </p>
            </div>
          )}
          {advice.isPending ? (
            <p className="muted" role="status">
              <LoaderCircle className="spin" /> Trying changes, each with a new plan…
            </p>
          ) : (
            <Loaded query={advice} what="the cures">
              {(found) => <Cures advice={found} onApplied={onClose} />}
            </Loaded>
          )}
        </>
      )}
    </Dialog>
  );
}

function Cures({ advice, onApplied }: { advice: ShortageAdvice; onApplied: () => void }): ReactElement {
  const { line } = useLine();
  const { mayPlan } = useCaller();
  const applying = useLineChange(line.id, async ({ whatIf }: Cure) => {
    toast('The change is applied.', (await applyChanges(line.id, whatIf, advice.changeCount)).notes);
    // Not on success: by then a new version may have taken these cures off the page.
    onApplied();
  });
  return (
    <>
      <div>
        <h3>What would cure it</h3>
        <p>
          <Said>{advice.verdict}</Said>
        </p>
        <ul className="cures">
          {advice.cures.map((cure, at) => (
            <li key={at}>
              <div>
                <strong>
                  <Said>{cure.message}</Said>
                </strong>
                <p className="muted">
                  {cure.shortLeft > 0 ? (
                    `Leaves ${amount(cure.shortLeft)} of ${amount(advice.quantity)} short.`
                  ) : (
                    <>
                      <CircleCheck className="good" /> Cures it.
                    </>
                  )}{' '}
                  {overall(cure)}
                </p>
              </div>
              {mayPlan && (
                <Button
                  aria-label={`Apply: ${cure.message}`}
                  busy={applying.isPending}
                  onClick={() => applying.mutate(cure)}
                >
                  Apply
                </Button>
              )}
            </li>
          ))}
        </ul>
      </div>
      <Failure error={applying.error} />
    </>
  );
}

function overall({ deliveredGain }: Cure): string {
  if (deliveredGain === 0) return 'In all, the plan delivers as much as now.';
  return `In all, the plan delivers ${amount(Math.abs(deliveredGain))} ${deliveredGain > 0 ? 'more' : 'less'}.`;
}
