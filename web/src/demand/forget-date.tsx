import type { ReactElement } from 'react';
import { totalOf, type Quantities } from '../../../src/input/quantities';
import { guarded, send } from '../api/client';
import { useLineChange } from '../api/queries';
import { useLine } from '../lines/line-context';
import { askFirst } from '../ui/ask-first';
import { FieldError } from '../ui/controls';
import { exact, fullDate } from '../ui/format';
import { toast } from '../ui/toast';

/** For demand on a wrong date. Clearing its cells would leave the plan reaching that far. */
export function ForgetDate({ date, demand }: { date: string; demand: Quantities }): ReactElement {
  const { line, changeCount } = useLine();
  const forget = useLineChange(line.id, async () => {
    const total = totalOf(
      Object.values(demand).map((quantity) => ({ quantity })),
      'quantity',
    );
    const doubts = [
      `Its demand of ${exact(total)} is removed as if it had never been sent, with any hours and receipts that came with it.`,
    ];
    if (!(await askFirst({ title: `Forget ${fullDate(date)}?`, doubts, yes: 'Forget it' }))) return;
    await send('DELETE', guarded(`lines/${line.id}/demand/${date}`, changeCount));
    toast(`${fullDate(date)} is forgotten.`);
  });
  return (
    <>
      <button type="button" className="link" onClick={() => forget.mutate()}>
        Forget this date
      </button>
      {forget.error && <FieldError>{forget.error.message}</FieldError>}
    </>
  );
}
