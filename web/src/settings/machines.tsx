import { Plus } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Button, FieldError } from '../ui/controls';
import { someOf } from '../ui/format';
import { Card } from '../ui/surfaces';
import { LABELS, type Draft, type MachineDraft, type SectionProps } from './draft';
import { ExceptionRows, SameEveryDay, WeekFields } from './hours';

/** A machine exists by being named: by a batch, or by hours of its own. */
export function machinesOf({ batches, machines }: Draft): string[] {
  return [...new Set([...batches.map(({ machine }) => machine), ...machines.map(({ id }) => id)])].filter(Boolean);
}

export function Machines(section: SectionProps): ReactNode {
  const ids = machinesOf(section.draft);
  return (
    ids.length > 0 && (
      <Card title={LABELS.machines} note="Each runs in the line’s week, unless it has hours of its own.">
        {ids.map((id) => (
          <Machine key={id} id={id} {...section} />
        ))}
      </Card>
    )
  );
}

function Machine({ id, draft: { machines, batches }, errors, onChange }: SectionProps & { id: string }): ReactElement {
  const at = machines.findIndex((each) => each.id === id);
  const own = machines[at];
  const path = `machines[${at}]`;
  const edit = (change: Partial<MachineDraft>): void =>
    onChange({ machines: machines.with(at, { ...own!, ...change }) });
  const week = own && {
    week: own.maxRunTime,
    onChange: (maxRunTime: MachineDraft['maxRunTime']) => edit({ maxRunTime }),
  };
  const runs = batches.filter(({ machine }) => machine === id).map((batch) => batch.id);
  return (
    <fieldset className="machine" aria-label={`Machine ${id}`}>
      <div className="row spread">
        <p>
          <strong>{id}</strong> <span className="muted">runs {someOf(runs, 6) || 'no batch'}</span>
        </p>
        {own && week ? (
          <div className="row">
            <SameEveryDay {...week} />
            <Button icon={Plus} onClick={() => edit({ calendar: [...own.calendar, { date: '', maxRunTime: '0' }] })}>
              Add a date
            </Button>
            <Button onClick={() => onChange({ machines: machines.toSpliced(at, 1) })}>
              {runs.length > 0 ? 'Use the line’s hours' : 'Remove'}
            </Button>
          </div>
        ) : (
          <Button onClick={() => onChange({ machines: [...machines, { id, maxRunTime: '', calendar: [] }] })}>
            Give it its own hours
          </Button>
        )}
      </div>
      {errors.has(`${path}.id`) && <FieldError>{errors.get(`${path}.id`)!}</FieldError>}
      {own && week && (
        <div className="pair">
          <WeekFields {...week} path={`${path}.maxRunTime`} errors={errors} placeholder="As the line" />
          <ExceptionRows
            path={`${path}.calendar`}
            entries={own.calendar}
            errors={errors}
            onChange={(calendar) => edit({ calendar })}
          />
        </div>
      )}
    </fieldset>
  );
}
