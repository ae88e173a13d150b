import { Ellipsis, Plus, Trash2, Upload } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { Button, FieldError, NumberField, SearchField, TextField } from '../ui/controls';
import { counted, keysOf, matcher } from '../ui/format';
import { LongForm, useRevealedRow } from '../ui/long-form';
import { Card } from '../ui/surfaces';
import { LABELS, newProduct, type ProductDraft, type SectionProps } from './draft';
import { withoutProduct, withProducts } from './edits';
import { ProductDialog } from './product-dialog';
import { ProductsDialog } from './products-dialog';

/** Aliases and waiting orders are lists, and have a dialog. */
type Column = Exclude<keyof ProductDraft, 'key' | 'aliases' | 'backlog'>;

const COLUMNS: Record<Column, { label: string; empty?: string; extra?: true }> = {
  id: { label: 'Id' },
  rate: { label: 'Rate' },
  outletLimit: { label: 'Outlet limit' },
  stockLimit: { label: 'Stock limit' },
  openingStock: { label: 'Opening stock', empty: '0' },
  safetyStock: { label: 'Safety stock', empty: '0', extra: true },
  maxDelayDays: { label: 'Days an order may wait', empty: '0', extra: true },
  value: { label: 'Value', empty: '1', extra: true },
};

export function usesExtras(product: ProductDraft): boolean {
  return product.backlog.length > 0 || keysOf(COLUMNS).some((field) => COLUMNS[field].extra && product[field]);
}

interface ProductsProps extends SectionProps {
  showExtras: boolean;
  /** Says which day the opening stock belongs to. */
  opening?: ReactNode;
}

export function Products({ draft, errors, onChange, showExtras, opening }: ProductsProps): ReactElement {
  const { products, batches } = draft;
  // The matches are fixed when the search is typed, so that a row does not vanish while its id is being changed.
  const [search, setSearch] = useState<{ text: string; keys: Set<string> }>();
  const searchFor = (text: string): void => {
    const matches = matcher(text);
    const found = products.filter(({ id, aliases }) => [id, ...aliases].some(matches));
    setSearch(text ? { text, keys: new Set(found.map(({ key }) => key)) } : undefined);
  };
  const reveal = useRevealedRow(errors, 'products', products.length, () => setSearch(undefined));
  const [reading, setReading] = useState(false);
  const [opened, setOpened] = useState<number>();
  const edit = (row: number, change: Partial<ProductDraft>): void =>
    onChange({ products: products.with(row, { ...products[row]!, ...change }) });
  const add = (): void => onChange({ products: [...products, newProduct()] });
  const faultsInLists = new Map(
    [...errors].flatMap(([field, message]) => {
      const [, row] = /^products\[(\d+)\]\.\w+\[/.exec(field) ?? [];
      return row ? [[Number(row), `Under “More”: ${message}`]] : [];
    }),
  );

  const rows = [...products.keys()].filter((row) => search?.keys.has(products[row]!.key) ?? true);
  const columns = keysOf(COLUMNS).filter((field) =>
    field === 'rate' ? batches.length === 0 : showExtras || !COLUMNS[field].extra,
  );
  const hasLists = showExtras || products.some(({ aliases }) => aliases.length > 0);
  const tools = (
    <>
      <SearchField value={search?.text ?? ''} onChange={searchFor} />
      <Button icon={Upload} onClick={() => setReading(true)}>
        Read from a sheet
      </Button>
      <Button icon={Plus} onClick={add}>
        Add a product
      </Button>
    </>
  );
  const notes = [
    `${counted(products.length, 'product')}.`,
    batches.length === 0 && 'The rate is what one unit of run time makes.',
    showExtras && 'A value of 3 makes a unit count as three of value 1.',
  ];

  return (
    <Card title={LABELS.products} note={notes.filter(Boolean).join(' ')} tools={tools}>
      {reading && (
        <ProductsDialog
          onRead={(read) => {
            onChange(withProducts(draft, read));
            setReading(false);
          }}
          onClose={() => setReading(false)}
        />
      )}
      {opened !== undefined && (
        <ProductDialog
          product={products[opened]!}
          errorOf={(field) => errors.get(`products[${opened}].${field}`)}
          onChange={(change) => edit(opened, change)}
          onClose={() => setOpened(undefined)}
        />
      )}
      {errors.has('products') && <FieldError>{errors.get('products')!}</FieldError>}
      <LongForm
        className="product-rows"
        count={rows.length}
        reveal={reveal}
        headings={columns.map((field) => COLUMNS[field].label)}
        buttons={hasLists ? 2 : 1}
      >
        {(place) => {
          const row = rows[place]!;
          const product = products[row]!;
          return (
            <>
              {columns.map((field) => {
                const Input = field === 'id' ? TextField : NumberField;
                return (
                  <Input
                    key={field}
                    hideLabel
                    label={`${COLUMNS[field].label} of product ${row + 1}`}
                    placeholder={COLUMNS[field].empty}
                    value={product[field]}
                    hint={field === 'id' && listsInBrief(product)}
                    error={
                      errors.get(`products[${row}].${field}`) ?? (field === 'id' ? faultsInLists.get(row) : undefined)
                    }
                    onChange={(text) => edit(row, { [field]: text })}
                  />
                );
              })}
              {hasLists && (
                <Button
                  look="quiet"
                  icon={Ellipsis}
                  aria-label={`More of product ${row + 1}`}
                  onClick={() => setOpened(row)}
                />
              )}
              <Button
                look="quiet"
                icon={Trash2}
                aria-label={`Remove product ${row + 1}`}
                onClick={() => onChange(withoutProduct(draft, row))}
              />
            </>
          );
        }}
      </LongForm>
      {opening}
    </Card>
  );
}

function listsInBrief({ aliases, backlog }: ProductDraft): string {
  return [
    aliases.length > 0 && `Also ${aliases.join(', ')}`,
    backlog.length > 0 && counted(backlog.length, 'waiting order'),
  ]
    .filter(Boolean)
    .join(' · ');
}
