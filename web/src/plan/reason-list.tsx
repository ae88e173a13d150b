import type { ReactElement } from 'react';
import { exact } from '../ui/format';
import type { Told } from './reasons';

const LISTED = 3;

/** The first few, and the rest on request. */
export function ReasonList({ reasons }: { reasons: Told[] }): ReactElement {
  const list = (some: Told[]): ReactElement => (
    <ul className="reasons">
      {some.map(({ icon: Icon, text }, index) => (
        <li key={index}>
          <Icon /> <span>{text}</span>
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {list(reasons.slice(0, LISTED))}
      {reasons.length > LISTED && (
        <details>
          <summary>{exact(reasons.length - LISTED)} more</summary>
          {list(reasons.slice(LISTED))}
        </details>
      )}
    </>
  );
}
