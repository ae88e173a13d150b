import { memo, type CSSProperties, type ReactElement, type ReactNode } from 'react';

export interface Place {
  row: number;
  column: number;
}

export interface GridCell {
  content: ReactNode;
  className?: string;
  /** For a screen reader, where the cell's look says more than its content. */
  label?: string;
  /** From 0 to 1, drawn as a bar under the number. */
  fill?: number;
  invalid?: boolean;
}

interface GridRowProps {
  /** The grid's, which the cells' ids begin with. */
  id: string;
  row: number;
  top: number;
  height: number;
  headWidth: number;
  columns: { index: number; style: CSSProperties }[];
  rowHeader: (row: number) => ReactNode;
  cell: (place: Place) => GridCell;
  activeColumn: number | undefined;
  /** The first and last column of a selected range, where it takes in this row. */
  left: number | undefined;
  right: number | undefined;
  /** Takes the place of the active cell's content. */
  editor: ReactElement | undefined;
}

/** Memoised, so that scrolling draws only the rows that come into view. */
export const GridRow = memo(function GridRow(props: GridRowProps): ReactElement {
  const { id, row, top, height, headWidth, columns, rowHeader, cell, activeColumn, left, right, editor } = props;
  return (
    <div role="row" aria-rowindex={row + 2} style={{ top, height }}>
      <div role="rowheader" aria-colindex={1} className="first" style={{ width: headWidth }}>
        {rowHeader(row)}
      </div>
      {columns.map(({ index: column, style }) => {
        const { content, className = '', label, fill, invalid } = cell({ row, column });
        const active = column === activeColumn;
        return (
          <div
            key={column}
            id={`${id}-${row}-${column}`}
            role="gridcell"
            aria-colindex={column + 2}
            aria-label={label}
            aria-invalid={invalid}
            aria-selected={(left !== undefined && column >= left && column <= right!) || undefined}
            className={`${className} ${active ? 'active' : ''} ${fill ? 'filled' : ''}`}
            style={fill ? { ...style, backgroundSize: `${Math.min(1, fill) * 100}% 0.16rem` } : style}
          >
            {(active && editor) || content}
          </div>
        );
      })}
    </div>
  );
});

/** The cell of a `GridRow` that an element lies in. */
export function placeOf(element: Element): Place | undefined {
  const match = /-(\d+)-(\d+)$/.exec(element.closest('[role="gridcell"]')?.id ?? '');
  return match ? { row: Number(match[1]), column: Number(match[2]) } : undefined;
}
