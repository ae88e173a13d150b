import { Plus, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, DateField, NumberField, TextField } from '../ui/controls';
import { Dialog } from '../ui/surfaces';
import type { ProductDraft } from './draft';

interface ProductDialogProps {
  product: ProductDraft;
  errorOf: (field: string) => string | undefined;
  onChange: (change: Partial<ProductDraft>) => void;
  onClose: () => void;
}

export function ProductDialog({ product, errorOf, onChange, onClose }: ProductDialogProps): ReactElement {
  const { id, aliases, backlog } = product;
  return (
    <Dialog title={id || 'A new product'} onClose={onClose}>
      <section className="stack">
        <div className="row spread">
          <p>
            <strong>Other ids.</strong> Demand and counts under them are this product’s.
          </p>
          <Button icon={Plus} onClick={() => onChange({ aliases: [...aliases, ''] })}>
            Add an id
          </Button>
        </div>
        {aliases.map((alias, at) => (
          <div key={at} className="list-item">
            <TextField
              hideLabel
              label={`Other id ${at + 1}`}
              value={alias}
              error={errorOf(`aliases[${at}]`)}
              onChange={(text) => onChange({ aliases: aliases.with(at, text) })}
            />
            <Button
              look="quiet"
              icon={Trash2}
              aria-label={`Remove other id ${at + 1}`}
              onClick={() => onChange({ aliases: aliases.toSpliced(at, 1) })}
            />
          </div>
        ))}
        <div className="row spread">
          <p>
            <strong>Orders from before the line’s first day</strong> that still waited then.
          </p>
          <Button icon={Plus} onClick={() => onChange({ backlog: [...backlog, { date: '', quantity: '' }] })}>
            Add an order
          </Button>
        </div>
        {backlog.map((order, at) => {
          const bound = (field: keyof typeof order) => ({
            value: order[field],
            error: errorOf(`backlog[${at}].${field}`),
            onChange: (text: string) => onChange({ backlog: backlog.with(at, { ...order, [field]: text }) }),
          });
          return (
            <div key={at} className="list-item">
              <DateField hideLabel label={`Date of order ${at + 1}`} {...bound('date')} />
              <NumberField
                hideLabel
                label={`Quantity of order ${at + 1}`}
                placeholder="Quantity"
                {...bound('quantity')}
              />
              <Button
                look="quiet"
                icon={Trash2}
                aria-label={`Remove order ${at + 1}`}
                onClick={() => onChange({ backlog: backlog.toSpliced(at, 1) })}
              />
            </div>
          );
        })}
      </section>
      <footer>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </footer>
    </Dialog>
  );
}
