import { X } from 'lucide-react';
import { useId, type ReactElement } from 'react';
import { Button, DateField, NumberField, SelectField, TextField } from '../ui/controls';
import { exact, keysOf, matcher } from '../ui/format';
import { isOffered, isRelative, kindOf, KINDS, machinesOf, newValue, presentValue } from './changes';
import type { Change, Faults, Present } from './changes';

const PRODUCTS_OFFERED = 50;

interface ChangeFieldsProps {
  name: string;
  change: Change;
  present: Present;
  faults: Faults;
  onChange: (change: Change) => void;
  onRemove: () => void;
}

const choices = (none: string, ids: string[]): Record<string, string> =>
  Object.fromEntries([['', none], ...ids.map((id): [string, string] => [id, id])]);

function valueHint(change: Change, present: Present): string | undefined {
  const [now, next] = [presentValue(change, present), newValue(change, present)];
  if (now === undefined) return undefined;
  return isRelative(change) && next !== undefined
    ? `From ${exact(now)} to ${exact(next)}`
    : `Now ${exact(now)}. With + or −, it is added.`;
}

export function ChangeFields({ name, change, present, faults, onChange, onRemove }: ChangeFieldsProps): ReactElement {
  const { line, status } = present;
  const list = useId();
  const { product, batch, machine, dated, value } = kindOf(change, line);
  const bound = (field: Exclude<keyof Change, 'kind'>) => ({
    value: change[field],
    error: faults[field],
    onChange: (text: string) => onChange({ ...change, [field]: text }),
  });
  const kinds = keysOf(KINDS).filter((kind) => isOffered(kind, line));

  return (
    <fieldset className="change-fields" aria-label={name}>
      <SelectField
        label="Change"
        value={change.kind}
        options={Object.fromEntries(kinds.map((kind) => [kind, KINDS[kind].label])) as Record<Change['kind'], string>}
        onChange={(kind) => onChange({ ...change, kind })}
      />
      {product && (
        <TextField
          label="Product"
          list={list}
          placeholder={product === 'optional' ? 'All together' : undefined}
          {...bound('productId')}
        />
      )}
      {batch && (
        <SelectField
          label="Batch"
          options={choices(
            batch === 'optional' ? 'The line’s' : 'Choose',
            line.batches!.map(({ id }) => id),
          )}
          {...bound('batchId')}
        />
      )}
      {machine && <SelectField label="Machine" options={choices('Choose', machinesOf(line))} {...bound('machine')} />}
      {dated && <DateField label="Day" min={status.firstOpenDay} {...bound('date')} />}
      {/* A phone's keypad for decimals has no plus sign. */}
      {value && (
        <NumberField label="New value" inputMode="text" hint={valueHint(change, present)} {...bound('value')} />
      )}
      <Button look="quiet" icon={X} aria-label={`Remove ${name.toLowerCase()}`} onClick={onRemove} />
      <datalist id={list}>
        {line.products
          .map(({ id }) => id)
          .filter(matcher(change.productId))
          .slice(0, PRODUCTS_OFFERED)
          .map((id) => (
            <option key={id} value={id} />
          ))}
      </datalist>
    </fieldset>
  );
}
