import { useEffect, type RefObject } from 'react';
import type { Place } from './grid-row';

/** A rectangle of cells. Both ends belong to it. */
export interface CellRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function rangeBetween(one: Place, other: Place): CellRange {
  return {
    top: Math.min(one.row, other.row),
    bottom: Math.max(one.row, other.row),
    left: Math.min(one.column, other.column),
    right: Math.max(one.column, other.column),
  };
}

export function sizeOf({ top, bottom, left, right }: CellRange): number {
  return (bottom - top + 1) * (right - left + 1);
}

/** Row by row. */
export function placesIn({ top, bottom, left, right }: CellRange): Place[][] {
  return Array.from({ length: bottom - top + 1 }, (_, down) =>
    Array.from({ length: right - left + 1 }, (_, across) => ({ row: top + down, column: left + across })),
  );
}

/** Where a pasted block goes: one value fills the range, and more begin at its corner. */
export function pastedInto(range: CellRange, block: string[][]): (Place & { text: string })[] {
  const texts = block.flat();
  if (texts.length === 1) return placesIn(range).flatMap((row) => row.map((place) => ({ ...place, text: texts[0]! })));
  return block.flatMap((cells, down) =>
    cells.map((text, across) => ({ row: range.top + down, column: range.left + across, text })),
  );
}

/** Cut, copy and paste while the keyboard is in `element`. Browsers aim them at the body unless it is in a field. */
export function useClipboard(element: RefObject<HTMLElement | null>, handle: (event: ClipboardEvent) => void): void {
  useEffect(() => {
    const stop = new AbortController();
    for (const type of ['cut', 'copy', 'paste'] as const)
      document.addEventListener(type, (event) => element.current?.contains(document.activeElement) && handle(event), {
        signal: stop.signal,
      });
    return () => stop.abort();
  });
}
