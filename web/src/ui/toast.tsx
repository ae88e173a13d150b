import { CircleCheck } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { Warning } from '../api/shapes';
import { Button } from './controls';
import { Notice } from './surfaces';

interface Message {
  text: string;
  notes: readonly Warning[];
}

const SHOWN_MS = 5000;
let show: ((message: Message) => void) | undefined;

/**
 * Confirms that something was done. With the `notes` of the service's answer it stays until it is dismissed. Failures
 * are not toasts: they stay beside their cause.
 */
export function toast(text: string, notes: readonly Warning[] = []): void {
  show?.({ text, notes });
}

export function Toasts(): ReactElement {
  const [message, setMessage] = useState<Message>();
  useEffect(() => {
    show = setMessage;
    if (message?.notes.length) return;
    const timer = setTimeout(() => setMessage(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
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
              <li key={place}>{note.message}.</li>
            ))}
          </ul>
        </Notice>
      )}
    </div>
  );
}
