import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ClipboardEvent, type ReactElement } from 'react';
import { blockOf } from '../ui/clipboard';
import { Button, FieldError, NumberField, SearchField } from '../ui/controls';
import { exact, matcher } from '../ui/format';
import { LongForm } from '../ui/long-form';
import { Card } from '../ui/surfaces';
import type { SectionProps } from './draft';

const BATCHES_SHOWN = 8;

/** Products down and batches across, a few batches at a time. */
export function Rates({ draft: { products, batches, timeUnit }, errors, onChange }: SectionProps): ReactElement {
  const [search, setSearch] = useState('');
  const [wanted, setWanted] = useState(0);
  const [reveal, setReveal] = useState<{ row: number }>();
  const [overflows, setOverflows] = useState(false);
  const [shownErrors, setShownErrors] = useState(errors);
  if (errors !== shownErrors) {
    setShownErrors(errors);
    const [, batch, key] =
      [...errors.keys()].map((field) => /^batches\[(\d+)\]\.rates\.(.+)/s.exec(field)).find(Boolean) ?? [];
    if (key) {
      setSearch('');
      setWanted(Math.floor(Number(batch) / BATCHES_SHOWN));
      setReveal({ row: products.findIndex((product) => product.key === key) });
    }
  }

  const pages = Math.ceil(batches.length / BATCHES_SHOWN);
  const page = Math.min(wanted, pages - 1);
  const columns = [...batches.keys()].slice(page * BATCHES_SHOWN, (page + 1) * BATCHES_SHOWN);
  const matches = matcher(search);
  const rows = products.filter(({ id }) => matches(id));
  const nameOf = (column: number): string => batches[column]!.id || `batch ${column + 1}`;

  function write(row: number, column: number, block: string[][]): void {
    const fits = row + block.length <= rows.length && block.every((cells) => column + cells.length <= batches.length);
    setOverflows(!fits);
    if (!fits) return;
    const written = batches.map((batch, at) => {
      const cells = block.flatMap((cells, down) => {
        const text = cells[at - column];
        return text === undefined ? [] : [[rows[row + down]!.key, text] as const];
      });
      return cells.length > 0 ? { ...batch, rates: { ...batch.rates, ...Object.fromEntries(cells) } } : batch;
    });
    onChange({ batches: written });
  }
  function paste(event: ClipboardEvent, row: number, column: number): void {
    const text = event.clipboardData.getData('text/plain');
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    write(row, column, blockOf(text));
  }

  const tools = (
    <>
      {pages > 1 && (
        <>
          <Button
            icon={ChevronLeft}
            aria-label="Earlier batches"
            onClick={() => setWanted((page + pages - 1) % pages)}
          />
          <span className="muted">
            {exact(columns[0]! + 1)} to {exact(columns.at(-1)! + 1)} of {exact(batches.length)}
          </span>
          <Button icon={ChevronRight} aria-label="Later batches" onClick={() => setWanted((page + 1) % pages)} />
        </>
      )}
      <SearchField among="rates" value={search} onChange={setSearch} />
    </>
  );
  return (
    <Card
      title="Rates"
      note={`What each batch makes in 1 ${timeUnit || 'unit of run time'}. Leave the rest empty. You can paste a block.`}
      tools={tools}
    >
      {overflows && <FieldError>Nothing was pasted: the block goes past the last product or batch.</FieldError>}
      <LongForm
        className="rate-rows"
        count={rows.length}
        reveal={reveal}
        headings={['Product', ...columns.map(nameOf)]}
        buttons={0}
      >
        {(row) => {
          const { id, key } = rows[row]!;
          return (
            <>
              <span className="clipped" title={id}>
                {id}
              </span>
              {columns.map((column) => (
                <NumberField
                  key={column}
                  hideLabel
                  label={`${id || `Product ${row + 1}`} in ${nameOf(column)}`}
                  value={batches[column]!.rates[key] ?? ''}
                  error={errors.get(`batches[${column}].rates.${key}`)}
                  onChange={(text) => write(row, column, [[text]])}
                  onPaste={(event) => paste(event, row, column)}
                />
              ))}
            </>
          );
        }}
      </LongForm>
    </Card>
  );
}
