import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/react-virtual';
import {
  useEffect,
  useId,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { blockOf, textOfBlock } from './clipboard';
import { FieldError } from './controls';
import { amount, counted, fullDate, shortDate, weekdayName } from './format';
import { pastedInto, placesIn, rangeBetween, sizeOf, useClipboard } from './grid-range';
import { GridRow, placeOf, type GridCell, type Place } from './grid-row';
import { useRem } from './hooks';

export interface CellEdit extends Place {
  text: string;
  /** The cell's text when typing began. What is stored may have changed since. */
  was: string;
}

interface DayGridProps {
  label: string;
  rowCount: number;
  dates: readonly string[];
  /** The length of the longest text in a cell. */
  characters: number;
  /** The length of the longest product id. */
  idCharacters: number;
  rowHeader: (row: number) => ReactNode;
  dayMarks?: (column: number) => ReactNode;
  cell: (place: Place) => GridCell;
  /** For each day, over all rows. */
  totals: { name: string; values: readonly number[] };
  /** Shown under the grid for the cell in focus. */
  detail: (place: Place) => ReactNode;
  onChoose?: (place: Place) => void;
  /** A cell as it is copied and typed. With it, ranges can be selected. */
  textOf?: (place: Place) => string;
  editing?: { onEdit: (edits: CellEdit[]) => void; undo?: () => void; redo?: () => void };
}

const PAGE_ROWS = 10;

/** The row or column in focus is always drawn, so that scrolling neither ends an edit nor loses a screen reader. */
const including = (index: number) => (range: Range) =>
  [...new Set([...defaultRangeExtractor(range), index])].sort((a, b) => a - b);

/** Products down and days across. It draws only the cells in view, and moves and edits as a spreadsheet does. */
export function DayGrid(props: DayGridProps): ReactElement {
  const {
    label,
    rowCount,
    dates,
    characters,
    idCharacters,
    rowHeader,
    dayMarks,
    cell,
    totals,
    detail,
    onChoose,
    textOf = () => '',
    editing,
  } = props;
  const id = useId();
  const rem = useRem();
  const scroller = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [wanted, setWanted] = useState<Place>({ row: 0, column: 0 });
  // The far corner of a range. The active cell stays where the range began.
  const [corner, setCorner] = useState<Place>();
  const [typed, setTyped] = useState<{ first: string; was: string }>();

  // The place of a paste that did not fit. Any move makes a new place, which ends the message.
  const [refused, setRefused] = useState<Place>();

  const within = ({ row, column }: Place): Place => ({
    row: Math.max(0, Math.min(row, rowCount - 1)),
    column: Math.max(0, Math.min(column, dates.length - 1)),
  });
  const active = within(wanted);
  const reach = within(corner ?? active);
  const range = rangeBetween(active, reach);
  const isRange = sizeOf(range) > 1;
  const [rowHeight, headHeight] = [Math.round(2.2 * rem), Math.round(3 * rem)];
  // Ids often differ only at their end, so they get the room that they need, up to a third of the grid.
  const headWidth = Math.round(
    Math.max((width < 36 * rem ? 9 : 12) * rem, Math.min((idCharacters * 0.56 + 3) * rem, width / 3)),
  );
  const narrowest = Math.max(4.4, Math.max(characters, amount(Math.max(...totals.values)).length) * 0.58 + 1.2) * rem;
  const columnWidth = Math.floor(Math.max(narrowest, (width - headWidth) / dates.length));

  const rows = useVirtualizer({
    count: rowCount,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    paddingStart: headHeight,
    scrollPaddingStart: headHeight,
    paddingEnd: rowHeight,
    scrollPaddingEnd: rowHeight,
    overscan: 4,
    rangeExtractor: including(active.row),
  });
  const columns = useVirtualizer({
    horizontal: true,
    count: dates.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => columnWidth,
    paddingStart: headWidth,
    scrollPaddingStart: headWidth,
    rangeExtractor: useMemo(() => including(active.column), [active.column]),
  });
  const inView = columns.getVirtualItems();
  const shown = useMemo(
    () =>
      inView.map(({ index, start, size }, at) => ({
        index,
        style: { width: size, marginLeft: start - (inView[at - 1]?.end ?? headWidth) },
      })),
    [inView, headWidth],
  );
  useEffect(
    () => [rows, columns].forEach((axis) => axis.measure()),
    [rows, columns, rowHeight, columnWidth, headWidth],
  );
  useEffect(() => {
    const element = scroller.current!;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  function moveTo(place: Place, extend: boolean): void {
    const next = within(place);
    setCorner(extend ? next : undefined);
    if (!extend) setWanted(next);
    rows.scrollToIndex(next.row);
    columns.scrollToIndex(next.column);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const command = event.ctrlKey || event.metaKey;
    const extend = shiftKey && !typed && Boolean(props.textOf);
    const { row, column } = extend ? reach : active;
    const moves: Record<string, Place | undefined> = {
      ArrowUp: { row: row - 1, column },
      ArrowDown: { row: row + 1, column },
      ...(typed === undefined
        ? {
            ArrowLeft: { row, column: column - 1 },
            ArrowRight: { row, column: column + 1 },
            PageUp: { row: row - PAGE_ROWS, column },
            PageDown: { row: row + PAGE_ROWS, column },
            Home: { row: command ? 0 : row, column: 0 },
            End: { row: command ? rowCount : row, column: dates.length },
          }
        : { Enter: { row: row + 1, column }, Tab: { row, column: column + (shiftKey ? -1 : 1) } }),
      Escape: active,
    };
    const move = moves[key];
    const letter = command && key.toLowerCase();
    if (move) {
      // Taking the focus from the cell's input stores what it holds, so Escape first puts the old text back.
      if (key === 'Escape' && typed) (event.target as HTMLInputElement).value = typed.was;
      scroller.current!.focus();
      moveTo(move, extend);
    } else if (typed !== undefined) return;
    else if (key === 'Enter' || key === 'F2') choose(active);
    else if (letter === 'a' && props.textOf) {
      setWanted({ row: 0, column: 0 });
      setCorner({ row: rowCount, column: dates.length });
    } else if (!editing) return;
    else if (letter === 'z' || letter === 'y') (letter === 'z' && !shiftKey ? editing.undo : editing.redo)?.();
    else if (key === 'Delete' || key === 'Backspace') write([['']]);
    else if (/^\S$/.test(key) && !command) beginTyping(key, active);
    else return;
    event.preventDefault();
  }

  function beginTyping(first: string, place: Place): void {
    setCorner(undefined);
    setTyped({ first, was: textOf(place) });
  }

  function choose(place: Place): void {
    onChoose?.(place);
    if (editing) beginTyping(textOf(place), place);
  }

  function write(block: string[][]): void {
    const edits = pastedInto(range, block);
    const fits = edits.every(({ row, column }) => row < rowCount && column < dates.length);
    setRefused(fits ? undefined : wanted);
    if (fits) editing?.onEdit(edits.map((edit) => ({ ...edit, was: textOf(edit) })));
  }

  useClipboard(scroller, (event) => {
    if (event.type === 'paste') {
      const text = event.clipboardData!.getData('text/plain');
      if (!editing || text === '' || (typed && !/[\t\n]/.test(text))) return;
      // What was being typed is replaced, not stored.
      if (typed) (document.activeElement as HTMLInputElement).value = typed.was;
      scroller.current!.focus();
      write(blockOf(text));
    } else {
      if (typed || !props.textOf) return;
      event.clipboardData!.setData('text/plain', textOfBlock(placesIn(range).map((places) => places.map(textOf))));
      if (event.type === 'cut') write([['']]);
    }
    event.preventDefault();
  });

  /** The cell under the pointer, unless it is being typed in. */
  function pointedAt({ target }: MouseEvent): Place | undefined {
    const place = placeOf(target as Element);
    return typed && place?.row === active.row && place.column === active.column ? undefined : place;
  }

  // The cell that was pressed waits until the pointer moves on, since pressing first ends the typing in another.
  const pressed = useRef<Place>(undefined);
  function onMouseDown(event: MouseEvent): void {
    pressed.current = props.textOf && pointedAt(event) && (event.shiftKey ? active : pointedAt(event));
  }

  function onMouseOver(event: MouseEvent): void {
    const place = pointedAt(event);
    if (event.buttons !== 1) pressed.current = undefined;
    if (!place || !pressed.current) return;
    setWanted(pressed.current);
    setCorner(place);
  }

  function onClick(event: MouseEvent): void {
    const clicked = pointedAt(event);
    if (!clicked) return;
    if (event.shiftKey && props.textOf) return setCorner(clicked);
    setWanted(clicked);
    setCorner(undefined);
    // A finger has no keys to begin typing with.
    if (!editing || event.detail > 1 || matchMedia('(pointer: coarse)').matches) choose(clicked);
  }

  const editor = editing && typed && (
    <input
      autoFocus
      inputMode="decimal"
      aria-label={`${label}, ${fullDate(dates[active.column]!)}`}
      defaultValue={typed.first}
      onFocus={({ target }) => typed.first === typed.was && target.select()}
      onBlur={({ target }) => {
        setTyped(undefined);
        if (target.value !== typed.was) editing.onEdit([{ ...active, text: target.value, was: typed.was }]);
      }}
    />
  );

  const size = { width: columns.getTotalSize(), height: rowHeight };
  return (
    <>
      <div
        ref={scroller}
        className="day-grid"
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-rowcount={rowCount + 2}
        aria-colcount={dates.length + 1}
        aria-readonly={!editing}
        aria-multiselectable={Boolean(props.textOf)}
        aria-activedescendant={`${id}-${active.row}-${active.column}`}
        aria-describedby={`${id}-detail`}
        onKeyDown={onKeyDown}
        onMouseDown={onMouseDown}
        onMouseOver={onMouseOver}
        onClick={onClick}
      >
        <div role="rowgroup" style={{ ...size, height: rows.getTotalSize() }}>
          <div role="row" aria-rowindex={1} className="days" style={{ ...size, height: headHeight }}>
            <div role="columnheader" aria-colindex={1} className="first" style={{ width: headWidth }}>
              Product
            </div>
            {shown.map(({ index, style }) => (
              <div key={index} role="columnheader" aria-colindex={index + 2} style={style}>
                <small>
                  {dayMarks?.(index)} {weekdayName(dates[index]!)}
                </small>{' '}
                {shortDate(dates[index]!)}
              </div>
            ))}
          </div>
          {rows.getVirtualItems().map(({ index: row, start }) => (
            <GridRow
              key={row}
              {...{ id, row, rowHeader, cell, headWidth }}
              columns={shown}
              top={start}
              height={rowHeight}
              activeColumn={row === active.row ? active.column : undefined}
              left={isRange && row >= range.top && row <= range.bottom ? range.left : undefined}
              right={isRange ? range.right : undefined}
              editor={row === active.row ? editor : undefined}
            />
          ))}
          <div role="row" aria-rowindex={rowCount + 2} className="totals" style={size}>
            <div role="rowheader" aria-colindex={1} className="first" style={{ width: headWidth }}>
              {totals.name}
            </div>
            {shown.map(({ index, style }) => (
              <div key={index} role="gridcell" aria-colindex={index + 2} aria-readonly style={style}>
                {amount(totals.values[index]!)}
              </div>
            ))}
          </div>
        </div>
      </div>
      <p id={`${id}-detail`} className="grid-detail">
        {refused === wanted ? (
          <FieldError>Nothing was pasted: the block goes past the last product or day shown.</FieldError>
        ) : isRange ? (
          `${counted(sizeOf(range), 'cell')} selected. You can copy them${editing ? ', clear them, or paste one value into all' : ''}.`
        ) : (
          detail(active)
        )}
      </p>
    </>
  );
}
