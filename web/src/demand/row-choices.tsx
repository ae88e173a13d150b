import type { ReactElement } from 'react';
import { Check, DateField, TextField } from '../ui/controls';
import { keysOf } from '../ui/format';
import { listIn, ROW_OPTIONS, SKIPS } from './option-hints';
import type { SheetOptions } from './use-sheet';

interface RowChoicesProps {
  options: SheetOptions;
  onChange: (options: SheetOptions) => void;
}

/** Which rows of a file of demand count. */
export function RowChoices({ options, onChange }: RowChoicesProps): ReactElement {
  const set = (change: SheetOptions): void => onChange({ ...options, ...change });
  const [given, skips] = [listIn(options, 'where'), listIn(options, 'skip')];
  // There is always an empty field for one more filter.
  const filters = given.at(-1) === '' ? given : [...given, ''];
  return (
    <div className="stack">
      <div className="form-grid">
        {filters.map((filter, at) => (
          <TextField
            key={at}
            label={at === 0 ? ROW_OPTIONS.where : `And where (${at + 1})`}
            placeholder="Plant=North,South"
            value={filter}
            onChange={(text) => set({ where: filters.with(at, text) })}
          />
        ))}
        {(['from', 'to'] as const).map((name) => (
          <DateField
            key={name}
            label={ROW_OPTIONS[name]}
            value={String(options[name] ?? '')}
            onChange={(date) => set({ [name]: date })}
          />
        ))}
      </div>
      {keysOf(SKIPS).map((kind) => (
        <Check
          key={kind}
          checked={skips.includes(kind)}
          onChange={(on) => set({ skip: on ? [...skips, kind] : skips.filter((other) => other !== kind) })}
        >
          {ROW_OPTIONS.skip} {SKIPS[kind]}
        </Check>
      ))}
      <Check checked={options.fillDown === true} onChange={(fillDown) => set({ fillDown })}>
        {ROW_OPTIONS.fillDown}
      </Check>
    </div>
  );
}
