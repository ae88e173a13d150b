import type { ReactElement } from 'react';
import { useLocation } from 'wouter';
import { hasStatus, send } from '../api/client';
import { useLineChange, useStoredLine } from '../api/queries';
import type { Line } from '../api/shapes';
import { OrdersCard, storeOrders, type Orders } from '../first-plan/orders-card';
import { askFirst } from '../ui/ask-first';
import { Button, Form, TextField } from '../ui/controls';
import { useDraft, useTitle } from '../ui/hooks';
import { SaveBar } from '../ui/save-bar';
import { Loaded } from '../ui/states';
import { toast } from '../ui/toast';
import { overlongDay } from './doubts';
import { draftOf, newProduct, type Draft } from './draft';
import { refusal, settingsOf } from './read-draft';
import { Refusal, SettingsFields, useSettingsErrors } from './settings-fields';

const ID_RULE = 'Up to 64 letters, digits, dots, dashes and underscores';

export interface NewLine {
  id: string;
  draft: Draft;
  orders?: Orders;
}

export function NewLinePage(): ReactElement {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const draft = { ...draftOf({ timeZone, timeUnit: 'min', horizonDays: 28, frozenDays: 0 }), products: [newProduct()] };
  return (
    <NewLineForm
      title="New line"
      note="It needs an id, its time available, and products with their rates."
      start={{ id: '', draft }}
      takesOrders
    />
  );
}

/** A copy begins today, when the stock, orders and mounted batches of the original's first day no longer hold. */
function copyOf(line: Line): Draft {
  if (line.startDate) return draftOf({ ...line, name: undefined });
  return draftOf({
    ...line,
    name: undefined,
    products: line.products.map(({ openingStock, backlog, ...product }) => product),
    batches: line.batches?.map(({ mounted, ...batch }) => batch),
  });
}

export function CopyLinePage({ id }: { id: string }): ReactElement {
  return (
    <Loaded query={useStoredLine(id)} what="the line">
      {({ line }) => (
        <NewLineForm
          title={`Copy of ${line.name || id}`}
          note={`It takes the settings, but no ${line.startDate ? '' : 'stock, '}demand, pins or history.`}
          start={{ id: `${id.slice(0, 59)}-copy`, draft: copyOf(line) }}
        />
      )}
    </Loaded>
  );
}

// The id is part of the address, where an empty one or one of dots alone would reach another route.
const isId = (id: string): boolean => /^[\w.-]{1,64}$/.test(id) && !/^\.\.?$/.test(id);

interface NewLineFormProps {
  title: string;
  note: string;
  start: NewLine;
  takesOrders?: boolean;
}

function NewLineForm({ title, note, start, takesOrders }: NewLineFormProps): ReactElement {
  useTitle(title);
  const [, navigate] = useLocation();
  const [kept = start, keep] = useDraft<NewLine>(title);
  const { id, draft, orders } = kept;

  const create = useLineChange(id, async (): Promise<boolean> => {
    if (orders && !orders.understood) throw new Error('The file is not read yet. See what it needs, or do without it.');
    const json = settingsOf(draft, [], isId(id) ? [] : [['id', id ? ID_RULE : 'is required']]);
    if (!(await askFirst({ title: 'Create this line?', doubts: [overlongDay(json)], yes: 'Create it' }))) return false;
    await send('PUT', `lines/${id}`, { json, headers: { 'If-None-Match': '*' } }).catch((error: Error) => {
      throw hasStatus(error, 412) ? refusal([['id', error.message]]) : error;
    });
    if (orders)
      // The line exists by now, so the form cannot be sent again.
      await storeOrders(id, orders).then(
        (notes) => toast('The line is created, with the file’s demand.', notes),
        ({ message }: Error) =>
          toast('The line is created, but without demand. Upload the file under Demand.', [
            { code: 'demand', message: message.replace(/\.$/, '') },
          ]),
      );
    return true;
  });
  const leave = (path: string): void => {
    keep(undefined);
    navigate(path);
  };
  const errors = useSettingsErrors(create.error);

  return (
    <Form
      className="stack"
      onSubmit={() => create.mutate(undefined, { onSuccess: (created) => created && leave(`/lines/${id}`) })}
    >
      <div className="page-head">
        <div>
          <h1>{title}</h1>
          <p>{note}</p>
        </div>
      </div>
      {takesOrders && <OrdersCard form={kept} onChange={keep} />}
      <SettingsFields
        draft={draft}
        errors={errors}
        onChange={(change) => keep({ ...kept, draft: { ...draft, ...change } })}
      >
        <TextField
          label="Id"
          value={id}
          onChange={(typed) => keep({ ...kept, id: typed })}
          error={errors.get('id')}
          hint="Events name the line by it. It cannot change."
        />
      </SettingsFields>
      <SaveBar>
        <Refusal error={create.error} />
        <div className="row">
          <Button onClick={() => leave('/')}>Cancel</Button>
          <Button type="submit" look="primary" busy={create.isPending}>
            Create line
          </Button>
        </div>
      </SaveBar>
    </Form>
  );
}
