import { Printer } from 'lucide-react';
import { useEffect, useLayoutEffect, useState, type ReactElement, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { PlanVersion } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { Button } from '../ui/controls';
import { clockTime } from '../ui/format';

/** Paper cannot scroll, so it gets whole tables. They may be very large, and exist only while the browser prints. */
export function OnPaper({ children }: { children: ReactNode }): ReactNode {
  const [printing, setPrinting] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    // The browser lays the pages out as soon as the event returns.
    addEventListener('beforeprint', () => flushSync(() => setPrinting(true)), listening);
    addEventListener('afterprint', () => setPrinting(false), listening);
    return () => listening.abort();
  }, []);
  return printing && <div className="paper">{children}</div>;
}

/** A sheet outlives its version, so it says which it is. */
export function Stamp({ version, createdAt }: Pick<PlanVersion, 'version' | 'createdAt'>): ReactElement {
  const { id, timeZone } = useLine().line;
  // For the foot of each page. A line's id has no character that needs an escape.
  useLayoutEffect(() => {
    const { style } = document.documentElement;
    style.setProperty('--stamp', `'${id}, version ${version} · '`);
    return () => void style.removeProperty('--stamp');
  }, [id, version]);
  return (
    <p>
      <strong>Version {version}</strong>, planned {clockTime(createdAt, timeZone)}. Printed{' '}
      {clockTime(new Date().toISOString(), timeZone)} ({timeZone}).
    </p>
  );
}

export function PrintButton(): ReactElement {
  return (
    <Button look="quiet" icon={Printer} onClick={() => print()}>
      Print
    </Button>
  );
}

/** The places of `count` days, in as few even groups as fit across a page. */
export function acrossPages(count: number, most: number): number[][] {
  const size = Math.ceil(count / Math.ceil(count / most));
  const places = [...Array(count).keys()];
  return places.filter((place) => place % size === 0).map((first) => places.slice(first, first + size));
}
