import { Plus, Trash2, Upload } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Button, Check, FieldError, NumberField, TextField } from '../ui/controls';
import { counted } from '../ui/format';
import { LongForm, useRevealedRow } from '../ui/long-form';
import { Card } from '../ui/surfaces';
import { BatchesDialog } from './batches-dialog';
import { LABELS, type BatchDraft, type SectionProps } from './draft';
import { withBatches, withNewBatch, withoutBatch } from './edits';
import { machinesOf } from './machines';

const COLUMNS: Record<Exclude<keyof BatchDraft, 'rates'>, string> = {
  id: 'Id',
  machine: 'Machine',
  changeoverTime: 'Changeover time',
  minRunTime: 'Shortest run',
  mounted: 'On the first day',
};

export function BatchButtons({ draft, onChange }: SectionProps): ReactElement {
  const [reading, setReading] = useState(false);
  return (
    <>
      {reading && (
        <BatchesDialog
          onRead={(read) => {
            onChange(withBatches(draft, read));
            setReading(false);
          }}
          onClose={() => setReading(false)}
        />
      )}
      <Button icon={Upload} onClick={() => setReading(true)}>
        Read batches from a sheet
      </Button>
      <Button icon={Plus} onClick={() => onChange(withNewBatch(draft))}>
        Add a batch
      </Button>
    </>
  );
}

export function Batches(section: SectionProps): ReactElement {
  const { draft, errors, onChange } = section;
  const { batches, timeUnit } = draft;
  const reveal = useRevealedRow(errors, 'batches', batches.length);
  return (
    <Card
      title={LABELS.batches}
      note={`${counted(batches.length, 'batch', 'batches')}: moulds, recipes or patterns. Those on one machine share its time${timeUnit && `, in ${timeUnit}`}.`}
      tools={<BatchButtons {...section} />}
    >
      {errors.has('batches') && <FieldError>{errors.get('batches')!}</FieldError>}
      <LongForm className="batch-rows" count={batches.length} reveal={reveal} headings={Object.values(COLUMNS)}>
        {(row) => {
          const batch = batches[row]!;
          const edit = (change: Partial<BatchDraft>): void =>
            onChange({ batches: batches.with(row, { ...batch, ...change }) });
          const errorOf = (field: keyof BatchDraft): string | undefined => errors.get(`batches[${row}].${field}`);
          const bound = (field: Exclude<keyof typeof COLUMNS, 'mounted'>) => ({
            hideLabel: true,
            label: `${COLUMNS[field]} of batch ${row + 1}`,
            value: batch[field],
            error: errorOf(field),
            onChange: (text: string) => edit({ [field]: text }),
          });
          return (
            <>
              <TextField {...bound('id')} error={errorOf('id') ?? errorOf('rates')} />
              <TextField {...bound('machine')} list="machines" placeholder="The line’s one" />
              <NumberField {...bound('changeoverTime')} placeholder="0" />
              <NumberField {...bound('minRunTime')} placeholder={draft.minRunTime || '0'} />
              <div className="field">
                <Check checked={batch.mounted} onChange={(mounted) => edit({ mounted })}>
                  Mounted<span className="unseen">: batch {row + 1}</span>
                </Check>
                {errorOf('mounted') && <FieldError>{errorOf('mounted')!}</FieldError>}
              </div>
              <Button
                look="quiet"
                icon={Trash2}
                aria-label={`Remove batch ${row + 1}`}
                onClick={() => onChange(withoutBatch(draft, row))}
              />
            </>
          );
        }}
      </LongForm>
      <datalist id="machines">
        {machinesOf(draft).map((id) => (
          <option key={id} value={id} />
        ))}
      </datalist>
    </Card>
  );
}
