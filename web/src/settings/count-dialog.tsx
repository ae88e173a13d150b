import { useQuery } from '@tanstack/react-query';
import { ClipboardList } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { addDays } from '../../../src/input/dates';
import { ask, guarded } from '../api/client';
import { useLineChange } from '../api/queries';
import type { Warning } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { useCaller } from '../shell/session';
import { askFirst } from '../ui/ask-first';
import { Button, Form, NumberField, SearchField } from '../ui/controls';
import { amount, counted, exact, fullDate, matcher, quantityFault, someOf, typedNumber } from '../ui/format';
import { LongForm } from '../ui/long-form';
import { Failure } from '../ui/states';
import { Dialog } from '../ui/surfaces';
import { toast } from '../ui/toast';
import { readLastPastDay } from './doubts';

export function OpeningStockNote(): ReactElement {
  const { firstDay, firstOpenDay } = useLine().status;
  return (
    <p className="muted">
      The opening stock is that of the morning of {fullDate(firstDay)}, the line’s first day.
      {firstOpenDay > firstDay && ' Today’s stock follows from it, or from the last count.'}
    </p>
  );
}

/** Before a day has passed, the opening stock is the stock now, and there is nothing else to count. */
export function CountButton(): ReactElement | false {
  const { status } = useLine();
  const { mayPublish } = useCaller();
  const [counting, setCounting] = useState(false);
  return (
    mayPublish &&
    status.firstOpenDay > status.firstDay && (
      <>
        <Button icon={ClipboardList} onClick={() => setCounting(true)}>
          Count the stock now
        </Button>
        {counting && <CountDialog onClose={() => setCounting(false)} />}
      </>
    )
  );
}

function CountDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { line, status: current } = useLine();
  // The count is for the day that the dialog names, even if midnight passes while it is open.
  const [status, setStatus] = useState(current);
  const [typed, setTyped] = useState(new Map<string, string>());
  const [search, setSearch] = useState('');
  const { data: last } = useQuery({
    queryKey: ['line', line.id, 'stock', status.firstOpenDay],
    queryFn: async () => (await readLastPastDay(line.id, status)) ?? null,
  });
  const books = useMemo(() => new Map(last?.products?.map(({ id, actual }) => [id, actual.stock])), [last]);
  const matches = matcher(search);
  const products = line.products.filter(({ id }) => matches(id));
  const counts = [...typed].filter(([, text]) => text.trim() !== '');
  const faulty = counts.find(([, text]) => quantityFault(text));

  const save = useLineChange(line.id, async () => {
    if (faulty) throw new Error(`The count of ${faulty[0]} ${quantityFault(faulty[1])}.`);
    const stock = new Map(counts.map(([id, text]) => [id, typedNumber(text) as number]));
    const overfull = line.products
      .filter(({ id, stockLimit }) => (stock.get(id) ?? 0) > stockLimit)
      .map(({ id, stockLimit }) => `${exact(stock.get(id)!)} of ${id} (limit ${exact(stockLimit)})`);
    const doubts = [overfull.length > 0 && `That is more than the store holds: ${someOf(overfull, 5)}.`];
    if (!(await askFirst({ title: 'Save this count?', doubts, yes: 'Save it anyway' }))) return;
    const json = { date: addDays(status.firstOpenDay, -1), mode: 'merge', stock: Object.fromEntries(stock) };
    const path = guarded(`lines/${line.id}/closed-days`, status.changeCount);
    const { notes } = await ask<{ notes: Warning[] }>('POST', path, { json });
    toast(`The stock of ${counted(stock.size, 'product')} is counted.`, notes);
    onClose();
  });
  // Once they have been told of someone else's count, saving again overrules it.
  if (save.isError && status.changeCount !== current.changeCount)
    setStatus({ ...status, changeCount: current.changeCount });

  return (
    <Dialog title="Count the stock now" onClose={onClose}>
      <Form className="stack" onSubmit={() => save.mutate()}>
        <div className="row spread">
          <p className="muted">
            The stock before anything is made or delivered on {fullDate(status.firstOpenDay)}. Leave the rest empty.
          </p>
          <SearchField value={search} onChange={setSearch} />
        </div>
        <LongForm className="counts" count={products.length} headings={['Product', 'By the books', 'Counted']}>
          {(row) => {
            const { id } = products[row]!;
            return (
              <>
                <span className="clipped">{id}</span>
                <span className="clipped muted">{books.has(id) && amount(books.get(id)!)}</span>
                <NumberField
                  hideLabel
                  label={`Counted stock of ${id}`}
                  value={typed.get(id) ?? ''}
                  onChange={(text) => setTyped(new Map(typed).set(id, text))}
                />
              </>
            );
          }}
        </LongForm>
        <Failure error={save.error} />
        <footer>
          <Button type="submit" look="primary" disabled={counts.length === 0} busy={save.isPending}>
            Save the count
          </Button>
        </footer>
      </Form>
    </Dialog>
  );
}
