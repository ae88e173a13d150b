import { SearchX } from 'lucide-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { addDays } from '../../../src/input/dates';
import { quantityOf } from '../../../src/input/quantities';
import { useLine } from '../lines/line-context';
import { FieldError } from '../ui/controls';
import { DayGrid } from '../ui/day-grid';
import { dayName, exact, longestId, matcher, meanings, numberText, quantityFault, sum } from '../ui/format';
import type { GridCell, Place } from '../ui/grid-row';
import { Empty } from '../ui/states';
import { Badge } from '../ui/surfaces';
import { cellKey, editedQuantity, withEdits, type DemandByDate, type Edit, type Edits } from './edits';

interface DemandGridProps {
  dates: string[];
  stored: DemandByDate;
  search: string;
  edits: Edits;
  onEdits?: (edits: Edits) => void;
}

export function DemandGrid({ dates, stored, search, edits, onEdits }: DemandGridProps): ReactElement {
  const { line, status } = useLine();
  const { products } = line;
  const { unknown, characters } = useMemo(() => {
    const known = new Set(products.map(({ id }) => id));
    const unknown = new Set<string>();
    let largest = 0;
    let fractions = false;
    for (const demand of stored.values()) {
      for (const [id, quantity] of Object.entries(demand)) {
        if (quantity > 0 && !known.has(id)) unknown.add(id);
        largest = Math.max(largest, quantity);
        fractions ||= !Number.isInteger(quantity);
      }
    }
    return { unknown, characters: exact(Math.ceil(largest)).length + (fractions ? 4 : 1) };
  }, [products, stored]);
  const ids = useMemo(
    () => [...products.map(({ id }) => id), ...unknown].filter(matcher(search)),
    [products, unknown, search],
  );
  const totals = useMemo(() => {
    const shown = new Set(ids);
    const made = [...edits.values()].filter((edit) => shown.has(edit.productId) && !quantityFault(edit.text));
    return dates.map((date) => {
      const storedFor = (id: string): number => quantityOf(stored.get(date), id) ?? 0;
      const added = (edit: Edit): number => (edit.date === date ? editedQuantity(edit) - storedFor(edit.productId) : 0);
      return sum(ids, storedFor) + sum(made, added);
    });
  }, [dates, ids, stored, edits]);
  if (ids.length === 0) return <Empty icon={SearchX} title="No product matches" />;

  const storedAt = ({ row, column }: Place): number | undefined => quantityOf(stored.get(dates[column]!), ids[row]!);
  const editAt = ({ row, column }: Place): Edit | undefined => edits.get(cellKey(dates[column]!, ids[row]!));

  const lastPlanned = addDays(status.firstOpenDay, line.horizonDays - 1);
  const whyUnplanned = (date: string): string | undefined =>
    date < status.firstOpenDay
      ? 'This day is past.'
      : date > lastPlanned
        ? 'This day enters the plan later.'
        : undefined;

  function cell(place: Place): GridCell {
    const [edit, quantity] = [editAt(place), storedAt(place)];
    if (!edit)
      return {
        content: quantity === undefined ? '' : exact(quantity),
        className: `${quantity ? '' : 'muted'} ${whyUnplanned(dates[place.column]!) ? 'outside' : ''}`,
      };
    if (quantityFault(edit.text)) return { content: edit.text, className: 'short', invalid: true };
    return {
      content: (
        <>
          <span className="dot" role="img" aria-label="Changed" /> {exact(editedQuantity(edit))}
        </>
      ),
      className: 'edited',
    };
  }

  function detail(place: Place): ReactNode {
    const edit = editAt(place);
    const fault = edit && quantityFault(edit.text);
    if (fault) return <FieldError>{fault}</FieldError>;
    return (
      <>
        <strong>
          {ids[place.row]}, {dayName(dates[place.column]!)}:
        </strong>{' '}
        {exact(storedAt(place) ?? 0)} stored. {whyUnplanned(dates[place.column]!)}{' '}
        {onEdits && 'Type to change a cell, or paste a block from a spreadsheet.'}
      </>
    );
  }

  return (
    <DayGrid
      label="Demand"
      rowCount={ids.length}
      dates={dates}
      characters={characters}
      idCharacters={longestId(products)}
      rowHeader={(row) => (
        <>
          <span title={ids[row]}>{ids[row]}</span>
          {unknown.has(ids[row]!) && <Badge tone="warn">Unknown</Badge>}
        </>
      )}
      cell={cell}
      totals={{ name: 'Total', values: totals }}
      detail={detail}
      editing={
        onEdits && {
          textOf: (place) => editAt(place)?.text ?? numberText(storedAt(place)),
          onEdit: (typed) => {
            const made = typed.map((at) => ({
              date: dates[at.column]!,
              productId: ids[at.row]!,
              text: at.text,
              // Of a cell that was already edited, the first edit's base is kept.
              base: meanings(at.was)[0],
            }));
            onEdits(withEdits(edits, made));
          },
        }
      }
    />
  );
}
