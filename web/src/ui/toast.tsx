import { CircleCheck } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { Warning } from '../api/shapes';
import { Button } from './controls';
import { inLocale } from './format';
import { Notice } from './surfaces';

interface Message {
  text: string;
  notes: readonly Warning[];
}

const SHOWN_MS = 5000;
let show: ((message: Message) => void) | undefined;

/**
 * Confirms that something was done. With the `notes` of the service's answer it stays until it is dismissed or the
 * page is left. Failures are not toasts: they stay beside their cause.
 */
export function toast(text: string, notes: readonly Warning[] = []): void {
  show?.({ text, notes });
}

export function Toasts(): ReactElement {
  const [message, setMessage] = useState<Message>();
  useEffect(() => {
    show = setMessage;
    if (!message) return;
    // The next message may have come, and not be drawn yet.
    const hide = (): void => setMessage((shown) => (shown === message ? undefined : shown));
    // Not at once, since what was done may itself lead to another page.
    const timer = setTimeout(
      () => (message.notes.length > 0 ? addEventListener('hashchange', hide) : hide()),
      SHOWN_MS,
    );
    return () => {
      clearTimeout(timer);
      removeEventListener('hashchange', hide);
    };
  }, [message]);
  return (
    <div className="toasts" role="status">
      {message?.notes.length === 0 && (
        <p>
          <CircleCheck /> {message.text}
        </p>
      )}
      {message && message.notes.length > 0 && (
        <Notice tone="warn" actions={<Button onClick={() => setMessage(undefined)}>Dismiss</Button>}>
          <strong>{message.text}</strong>
          <ul>
            {message.notes.map((note, place) => (
              <li key={place}>{inLocale(note.message)}.</li>
            ))}
          </ul>
        </Notice>
      )}
    </div>
  );
}
