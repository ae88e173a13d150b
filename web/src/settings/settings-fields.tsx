import { SlidersHorizontal } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { isCalendarDate } from '../../../src/input/dates';
import { objectiveOf } from '../../../src/model/defaults';
import { fieldErrors, hasStatus } from '../api/client';
import { Button, NumberField, SelectField, TextField } from '../ui/controls';
import { capitalized, counted, fullDate } from '../ui/format';
import { Card, Notice } from '../ui/surfaces';
import { BatchButtons, Batches } from './batches';
import { Costs } from './costs';
import { LABELS, type Draft, type SectionProps } from './draft';
import { Exceptions, Hours } from './hours';
import { Machines } from './machines';
import { Products, usesExtras } from './products';
import { Rates } from './rates';
import { FOUND_BY_THE_FORM } from './read-draft';

export const OBJECTIVES = { 'run-time': 'The most run time', demand: 'The most delivered' };
export const SCOPES = { daily: 'Anew each day', horizon: 'For all days together' };
const TIMESTAMPS = { instant: 'In the line’s zone', date: 'As it is written' };
const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];

function usesMore({ batches, minRunTime, costs, timestamps, products }: Draft): boolean {
  return (
    batches.length > 0 || [minRunTime, timestamps, ...Object.values(costs)].some(Boolean) || products.some(usesExtras)
  );
}

interface SettingsFieldsProps extends SectionProps {
  opening?: ReactNode;
  children?: ReactNode;
}

export function SettingsFields({ children, opening, ...section }: SettingsFieldsProps): ReactElement {
  const { draft, errors, onChange } = section;
  // Once shown they stay, or a field would vanish as it is emptied.
  const [more, setMore] = useState(false);
  if (!more && usesMore(draft)) setMore(true);
  const hasBatches = draft.batches.length > 0;
  const bound = <Field extends keyof Draft>(field: Field) => ({
    label: LABELS[field],
    value: draft[field],
    error: errors.get(field),
    onChange: (value: Draft[Field]) => onChange({ [field]: value }),
  });
  return (
    <>
      <div className="pair">
        <Card title="The line">
          <div className="form-grid">
            {children}
            <TextField {...bound('name')} />
            <TextField {...bound('timeZone')} list="time-zones" hint="Days change at midnight there." />
            <TextField {...bound('timeUnit')} hint="Such as min or h. Run times are whole numbers of it." />
            <TextField
              {...bound('startDate')}
              type="date"
              hint={
                isCalendarDate(draft.startDate)
                  ? `${fullDate(draft.startDate)}. The line moves on only when a day is closed.`
                  : 'With one, the line moves on only when a day is closed.'
              }
            />
            {more && (
              <SelectField {...bound('timestamps')} value={draft.timestamps || 'instant'} options={TIMESTAMPS} />
            )}
          </div>
          <datalist id="time-zones">
            {ZONES.map((zone) => (
              <option key={zone} value={zone} />
            ))}
          </datalist>
        </Card>
        <Card title="Planning">
          <div className="form-grid">
            <SelectField
              {...bound('objective')}
              value={draft.objective || objectiveOf({ batches: hasBatches })}
              options={OBJECTIVES}
            />
            <NumberField {...bound('horizonDays')} />
            <NumberField {...bound('frozenDays')} hint="They keep their run time." />
            <NumberField {...bound('stockLimit')} placeholder="None" hint="For all products together." />
            <NumberField {...bound('outletLimit')} placeholder="None" hint="For all products together." />
            <SelectField {...bound('outletScope')} value={draft.outletScope || 'daily'} options={SCOPES} />
            {more && <NumberField {...bound('minRunTime')} placeholder="0" hint="No run is started for less." />}
          </div>
        </Card>
        <Hours {...section} />
        <Exceptions {...section} />
      </div>
      <Products {...section} showExtras={more} opening={opening} />
      {hasBatches && (
        <>
          <Batches {...section} />
          <Rates {...section} />
        </>
      )}
      <Machines {...section} />
      {more && !hasBatches && (
        <Card
          title={LABELS.batches}
          note="None: one machine makes all the products at once. Add them where it changes moulds, or there are several machines."
          tools={<BatchButtons {...section} />}
        >
          {null}
        </Card>
      )}
      {more ? (
        <Costs {...section} />
      ) : (
        <div>
          <Button look="quiet" icon={SlidersHorizontal} onClick={() => setMore(true)}>
            Batches, safety stock and more
          </Button>
        </div>
      )}
    </>
  );
}

/** By field. The route for changes names them below `settings`. */
export function useSettingsErrors(error: Error | null): Map<string, string> {
  return useMemo(
    () => new Map([...fieldErrors(error)].map(([field, message]) => [field.replace(/^settings\./, ''), message])),
    [error],
  );
}

/** Says that a save was refused, and takes the planner to the first field at fault. */
export function Refusal({ error }: { error: Error | null }): ReactNode {
  useEffect(() => {
    if (error) document.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }, [error]);
  const faults = fieldErrors(error).size;
  return (
    error && (
      <Notice tone="bad">
        <strong>Not saved.</strong>{' '}
        {hasStatus(error, FOUND_BY_THE_FORM) && faults > 1
          ? `Check the ${counted(faults, 'marked field')}.`
          : capitalized(error.message.replaceAll('settings.', ''))}
      </Notice>
    )
  );
}
