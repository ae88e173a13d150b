import { useState, type ReactElement, type ReactNode } from 'react';
import { SelectField, TextField } from '../ui/controls';
import { Hint, OPTIONS, optionsNamedIn, ROW_OPTIONS } from './option-hints';
import { RowChoices } from './row-choices';
import { chosen, type SheetOptions } from './use-sheet';

export type { SheetOptions };

const FROM_THE_FILE = 'As the file shows';

interface SheetOptionsProps {
  /** Default: all that a file of demand has. */
  names?: string[];
  options: SheetOptions;
  error: Error | null;
  onChange: (options: SheetOptions) => void;
}

/** What a file may be unable to tell about itself, under the refusal that asks for it. */
export function SheetOptionFields({ names, options, error, onChange }: SheetOptionsProps): ReactElement {
  const needed = optionsNamedIn(error?.message);
  const inUse = [...needed, ...Object.keys(chosen(options))];
  const fields = (names ?? Object.keys(OPTIONS)).map((name) => {
    const { label, choices } = OPTIONS[name]!;
    const field = {
      label,
      value: String(options[name] ?? ''),
      error: needed.includes(name) ? 'The file cannot tell' : undefined,
      onChange: (value: string) => onChange({ ...options, [name]: value }),
    };
    return choices ? (
      <SelectField key={name} {...field} options={{ '': FROM_THE_FILE, ...choices }} />
    ) : (
      <TextField key={name} {...field} placeholder={FROM_THE_FILE} />
    );
  });
  return (
    <>
      {error && <Hint tone="bad" message={error.message} options={options} onChange={onChange} />}
      <Fold title="How to read the file" isNeeded={inUse.some((name) => name in OPTIONS)}>
        <div className="form-grid">{fields}</div>
      </Fold>
      {!names && (
        <Fold title="Which rows count" isNeeded={inUse.some((name) => name in ROW_OPTIONS)}>
          <RowChoices options={options} onChange={onChange} />
        </Fold>
      )}
    </>
  );
}

/** It opens when it is needed, but never closes by itself: that would hide a field as it is being emptied. */
function Fold({ title, isNeeded, children }: { title: string; isNeeded: boolean; children: ReactNode }): ReactElement {
  const [wasNeeded, setWasNeeded] = useState(isNeeded);
  if (isNeeded && !wasNeeded) setWasNeeded(true);
  return (
    <details open={wasNeeded}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}
