import { Plus, Trash2 } from 'lucide-react';
import { type ReactElement, type ReactNode } from 'react';
import { WEEKDAYS } from '../../../src/input/dates';
import { Button, Check, DateField, FieldError, NumberField, SelectField } from '../ui/controls';
import { capitalized } from '../ui/format';
import { LongForm, useRevealedRow } from '../ui/long-form';
import { Card } from '../ui/surfaces';
import { byWeekday, LABELS, type SectionProps, type WeekDraft } from './draft';

const OUTLETS = { usual: 'As usual', open: 'Open', closed: 'Closed' };

interface WeekProps {
  week: WeekDraft;
  onChange: (week: WeekDraft) => void;
}

export function SameEveryDay({ week, onChange }: WeekProps): ReactElement {
  const isSame = typeof week === 'string';
  return (
    <Check checked={isSame} onChange={() => onChange(isSame ? byWeekday(() => week) : week.mon)}>
      The same every day
    </Check>
  );
}

export function WeekFields(
  props: WeekProps & { path: string; errors: Map<string, string>; placeholder?: string },
): ReactElement {
  const { week, onChange, path, errors, placeholder } = props;
  return typeof week === 'string' ? (
    <div className="form-grid">
      <NumberField label={LABELS.maxRunTime} value={week} error={errors.get(path)} {...{ placeholder, onChange }} />
    </div>
  ) : (
    <fieldset className="week" aria-label={LABELS.maxRunTime}>
      {WEEKDAYS.map((weekday) => (
        <NumberField
          key={weekday}
          label={capitalized(weekday)}
          value={week[weekday]}
          error={errors.get(`${path}.${weekday}`)}
          onChange={(text) => onChange({ ...week, [weekday]: text })}
        />
      ))}
    </fieldset>
  );
}

export function Hours({ draft, errors, onChange }: SectionProps): ReactElement {
  const { maxRunTime, outletsClosedOn, timeUnit, batches } = draft;
  const week: WeekProps = { week: maxRunTime, onChange: (typed) => onChange({ maxRunTime: typed }) };
  return (
    <Card
      title="The week"
      note={`The longest that ${batches.length > 0 ? 'each' : 'the'} machine can run${timeUnit && `, in ${timeUnit}`}.`}
      tools={<SameEveryDay {...week} />}
    >
      <WeekFields {...week} path="maxRunTime" errors={errors} />
      <fieldset className="week">
        <legend>{LABELS.outletsClosedOn}</legend>
        {WEEKDAYS.map((weekday) => (
          <Check
            key={weekday}
            checked={outletsClosedOn.includes(weekday)}
            onChange={(closed) =>
              onChange({
                outletsClosedOn: WEEKDAYS.filter((day) => (day === weekday ? closed : outletsClosedOn.includes(day))),
              })
            }
          >
            {capitalized(weekday)}
          </Check>
        ))}
      </fieldset>
    </Card>
  );
}

export function Exceptions({ draft: { calendar }, errors, onChange }: SectionProps): ReactElement {
  const add = (): void => onChange({ calendar: [...calendar, { date: '', maxRunTime: '0', outletsOpen: 'usual' }] });
  return (
    <Card
      title={LABELS.calendar}
      note="Holidays, maintenance and extra shifts."
      tools={
        <Button icon={Plus} onClick={add}>
          Add a date
        </Button>
      }
    >
      {errors.has('calendar') && <FieldError>{errors.get('calendar')!}</FieldError>}
      {calendar.length === 0 && <p className="muted">None: every week is the same.</p>}
      <ExceptionRows
        path="calendar"
        entries={calendar}
        errors={errors}
        onChange={(entries) => onChange({ calendar: entries })}
        outlets={({ outletsOpen }, name, edit) => (
          <SelectField
            hideLabel
            label={`Outlets of ${name}`}
            options={OUTLETS}
            value={outletsOpen}
            onChange={(chosen) => edit({ outletsOpen: chosen })}
          />
        )}
      />
    </Card>
  );
}

interface ExceptionRowsProps<Entry> {
  path: string;
  entries: Entry[];
  errors: Map<string, string>;
  onChange: (entries: Entry[]) => void;
  /** A machine's exceptions have no say in the outlets. */
  outlets?: (entry: Entry, name: string, edit: (change: Partial<Entry>) => void) => ReactNode;
}

export function ExceptionRows<Entry extends { date: string; maxRunTime: string }>(
  props: ExceptionRowsProps<Entry>,
): ReactNode {
  const { path, entries, errors, onChange, outlets } = props;
  const reveal = useRevealedRow(errors, path, entries.length);
  const headings = ['Date', LABELS.maxRunTime, ...(outlets ? ['Outlets'] : [])];
  return (
    entries.length > 0 && (
      <LongForm className="exceptions" count={entries.length} reveal={reveal} headings={headings}>
        {(row) => {
          const entry = entries[row]!;
          const name = `exception ${row + 1}`;
          const edit = (change: object): void => onChange(entries.with(row, { ...entry, ...change }));
          return (
            <>
              <DateField
                hideLabel
                label={`Date of ${name}`}
                value={entry.date}
                error={errors.get(`${path}[${row}].date`)}
                onChange={(date) => edit({ date })}
              />
              <NumberField
                hideLabel
                label={`Run time of ${name}`}
                placeholder={outlets && 'As usual'}
                value={entry.maxRunTime}
                error={errors.get(`${path}[${row}].maxRunTime`)}
                onChange={(maxRunTime) => edit({ maxRunTime })}
              />
              {outlets?.(entry, name, edit)}
              <Button
                look="quiet"
                icon={Trash2}
                aria-label={`Remove ${name}`}
                onClick={() => onChange(entries.toSpliced(row, 1))}
              />
            </>
          );
        }}
      </LongForm>
    )
  );
}
