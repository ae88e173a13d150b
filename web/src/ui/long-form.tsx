import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, useState, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { useRem } from './hooks';

interface LongFormProps {
  className: string;
  headings: string[];
  count: number;
  /** How many icon buttons end a row. */
  buttons?: number;
  /** A row to bring into view, such as the first with an error. Each new object scrolls again. */
  reveal?: { row: number };
  children: (row: number) => ReactNode;
}

/** The row of a list to bring into view: the first at fault after a refusal, and a row that has just been added. */
export function useRevealedRow(
  errors: ReadonlyMap<string, string>,
  path: string,
  count: number,
  onReveal?: () => void,
): LongFormProps['reveal'] {
  const [seen, setSeen] = useState<{ errors: unknown; count: number; reveal?: { row: number } }>({ errors, count });
  if (errors !== seen.errors || count !== seen.count) {
    const faulty = errors === seen.errors ? [] : [...errors.keys()].filter((field) => field.startsWith(`${path}[`));
    const first = faulty.reduce((least, field) => Math.min(least, parseInt(field.slice(path.length + 1))), count);
    const row = first < count ? first : count > seen.count ? seen.count : undefined;
    setSeen({ errors, count, reveal: row === undefined ? seen.reveal : { row } });
    if (row !== undefined) onReveal?.();
  }
  return seen.reveal;
}

/** A row of fields for each of up to 20,000 products. Only the rows in view are drawn. */
export function LongForm({ className, headings, count, buttons = 1, reveal, children }: LongFormProps): ReactElement {
  const rem = useRem();
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => 2.8 * rem,
    overscan: 5,
    useFlushSync: false,
  });
  useEffect(() => {
    if (reveal && reveal.row >= 0) rows.scrollToIndex(reveal.row);
  }, [rows, reveal]);

  const layout = { '--fields': headings.length, '--buttons': '2.3rem '.repeat(buttons) || ' ' } as CSSProperties;
  return (
    <div className={`long-form ${className}`} style={layout}>
      <div className="fields headings" aria-hidden>
        {headings.map((heading, column) => (
          <span key={column}>{heading}</span>
        ))}
      </div>
      <div ref={scroller} className="scroller">
        <div style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => (
            <div key={index} ref={rows.measureElement} data-index={index} className="fields" style={{ top: start }}>
              {children(index)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
