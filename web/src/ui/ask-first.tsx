import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { Button } from './controls';
import { Dialog, Notice } from './surfaces';

interface Question {
  title: string;
  /** What looks like a slip, or what will be lost: a sentence each. With none, nothing is asked. */
  doubts: readonly (string | false | undefined)[];
  /** The button that goes ahead, named for what it does. */
  yes: string;
}

interface Asked extends Question {
  answer: (goAhead: boolean) => void;
}

let show: ((asked: Asked) => void) | undefined;

/** Asks "are you sure?" over whatever is open, and resolves to whether to go ahead. */
export function askFirst(question: Question): Promise<boolean> {
  const doubts = question.doubts.filter(Boolean);
  if (doubts.length === 0) return Promise.resolve(true);
  return new Promise((answer) => show?.({ ...question, doubts, answer }));
}

export function Questions(): ReactNode {
  const [waiting, setWaiting] = useState<Asked[]>([]);
  useEffect(() => {
    show = (asked) => setWaiting((others) => [...others, asked]);
  }, []);
  const [asked] = waiting;
  const answer = (goAhead: boolean): void => {
    setWaiting((all) => all.filter((other) => other !== asked));
    asked?.answer(goAhead);
  };
  return asked && <QuestionDialog key={asked.title} {...asked} answer={answer} />;
}

function QuestionDialog({ title, doubts, yes, answer }: Asked): ReactElement {
  return (
    <Dialog title={title} onClose={() => answer(false)}>
      {doubts.map((doubt, place) => (
        <Notice key={place} tone="warn">
          {doubt}
        </Notice>
      ))}
      <footer>
        {/* First, so that it has the focus: a second Enter must not confirm the slip. */}
        <Button onClick={() => answer(false)}>Go back</Button>
        <Button look="primary" onClick={() => answer(true)}>
          {yes}
        </Button>
      </footer>
    </Dialog>
  );
}
