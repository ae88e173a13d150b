import { useEffect, type ReactElement, type ReactNode } from 'react';

/** Holds the buttons for unsaved work. It goes once that is saved, and hands the keyboard back to where the work was. */
export function SaveBar({ children }: { children: ReactNode }): ReactElement {
  useEffect(() => {
    const isWork = (element: unknown): element is HTMLElement =>
      element instanceof HTMLElement && element.matches('main :not(.save-bar *)');
    let place = [document.activeElement].find(isWork);
    const follow = ({ target }: FocusEvent): void => {
      if (isWork(target)) place = target;
    };
    addEventListener('focusin', follow);
    return () => {
      removeEventListener('focusin', follow);
      if (document.activeElement !== document.body) return;
      (place?.isConnected ? place : document.querySelector('main'))?.focus({ preventScroll: true });
    };
  }, []);
  return <div className="save-bar">{children}</div>;
}
