import { SearchX, TriangleAlert } from 'lucide-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { addDays } from '../../../src/input/dates';
import { quantityOf } from '../../../src/input/quantities';
import { useLine } from '../lines/line-context';
import { FieldError } from '../ui/controls';
import { DayGrid } from '../ui/day-grid';
import { dayName, exact, longestId, matcher, meanings, numberText, quantityFault, sum } from '../ui/format';
import type { GridCell, Place } from '../ui/grid-row';
import { Empty } from '../ui/states';
import { cellKey, editedQuantity, withEdits, type DemandByDate, type Edit, type Edits } from './edits';
import { ForgetDate } from './forget-date';

interface DemandGridProps {
  dates: string[];
  stored: DemandByDate;
  search: string;
  edits: Edits;
  editing?: { onEdits: (edits: Edits) => void; undo?: () => void; redo?: () => void };
}

export function DemandGrid({ dates, stored, search, edits, editing }: DemandGridProps): ReactElement {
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
    const date = dates[place.column]!;
    const ofTheDate = stored.get(date);
    return (
      <>
        <strong>
          {ids[place.row]}, {dayName(date)}:
        </strong>{' '}
        {exact(storedAt(place) ?? 0)} stored. {whyUnplanned(date)}{' '}
        {unknown.has(ids[place.row]!) && 'The line has no such product, so this is not planned. '}
        {editing && 'Type or paste to change it. Shift selects a range. '}
        {editing && ofTheDate && <ForgetDate key={date} date={date} demand={ofTheDate} />}
      </>
    );
  }

  return (
    <DayGrid
      label="Demand"
      rowCount={ids.length}
      dates={dates}
      characters={characters}
      idCharacters={longestId([...products, ...[...unknown].map((id) => ({ id }))])}
      rowHeader={(row) => (
        <>
          <span title={ids[row]}>{ids[row]}</span>
          {unknown.has(ids[row]!) && (
            <span title="The line has no such product">
              <TriangleAlert className="warn" />
              <span className="unseen">Unknown</span>
            </span>
          )}
        </>
      )}
      cell={cell}
      totals={{ name: 'Total', values: totals }}
      detail={detail}
      textOf={(place) => editAt(place)?.text ?? numberText(storedAt(place))}
      editing={
        editing && {
          undo: editing.undo,
          redo: editing.redo,
          onEdit: (typed) => {
            const made = typed.map((at) => ({
              date: dates[at.column]!,
              productId: ids[at.row]!,
              text: at.text,
              // Of a cell that was already edited, the first edit's base is kept.
              base: meanings(at.was)[0],
            }));
            editing.onEdits(withEdits(edits, made));
          },
        }
      }
    />
  );
}
