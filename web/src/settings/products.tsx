import { Plus, Trash2, Upload } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Button, FieldError, SearchField, TextField } from '../ui/controls';
import { counted, keysOf, matcher } from '../ui/format';
import { LongForm } from '../ui/long-form';
import { Card } from '../ui/surfaces';
import { LABELS, productDraft, type ProductDraft, type SectionProps } from './draft';
import { ProductsDialog, type ReadProduct } from './products-dialog';

const COLUMNS: Record<keyof ProductDraft, string> = {
  id: 'Id',
  rate: 'Rate',
  outletLimit: 'Outlet limit',
  stockLimit: 'Stock limit',
  openingStock: 'Opening stock',
};

export function Products({ draft: { products }, errors, onChange }: SectionProps): ReactElement {
  // The matches are fixed when the search is typed, so that a row does not vanish while its id is being changed.
  const [search, setSearch] = useState<{ text: string; rows: number[] }>();
  const [reveal, setReveal] = useState<{ row: number }>();
  const searchFor = (text: string, among = products): void => {
    const matches = matcher(text);
    setSearch(text ? { text, rows: [...among.keys()].filter((row) => matches(among[row]!.id)) } : undefined);
  };
  const show = (row: number): void => {
    setSearch(undefined);
    setReveal({ row });
  };
  const [shownErrors, setShownErrors] = useState(errors);
  if (errors !== shownErrors) {
    setShownErrors(errors);
    const faulty = /^products\[(\d+)/m.exec([...errors.keys()].join('\n'));
    if (faulty) show(Number(faulty[1]));
  }

  const [reading, setReading] = useState(false);
  const take = (read: ReadProduct[]): void => {
    const left = new Map(read.map((product) => [product.id, productDraft(product)]));
    const kept = products
      .filter((product) => Object.values(product).some(Boolean))
      .map((product) => {
        const given = Object.entries(left.get(product.id) ?? {}).filter(([, text]) => text !== '');
        left.delete(product.id);
        return { ...product, ...Object.fromEntries(given) };
      });
    onChange({ products: [...kept, ...left.values()] });
    setReading(false);
    show(0);
  };
  const add = (): void => {
    onChange({ products: [...products, productDraft({})] });
    show(products.length);
  };
  const remove = (row: number): void => {
    const left = products.toSpliced(row, 1);
    onChange({ products: left });
    searchFor(search?.text ?? '', left);
  };
  const rows = (search?.rows ?? [...products.keys()]).filter((row) => row < products.length);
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

  return (
    <Card
      title={LABELS.products}
      note={`${counted(products.length, 'product')}. The rate is what one unit of run time makes.`}
      tools={tools}
    >
      {reading && <ProductsDialog onRead={take} onClose={() => setReading(false)} />}
      {errors.has('products') && <FieldError>{errors.get('products')!}</FieldError>}
      <LongForm className="product-rows" count={rows.length} reveal={reveal} headings={Object.values(COLUMNS)}>
        {(place) => {
          const row = rows[place]!;
          return (
            <>
              {keysOf(COLUMNS).map((field) => (
                <TextField
                  key={field}
                  hideLabel
                  label={`${COLUMNS[field]} of product ${row + 1}`}
                  inputMode={field === 'id' ? 'text' : 'decimal'}
                  placeholder={field === 'openingStock' ? '0' : undefined}
                  value={products[row]![field]}
                  error={errors.get(`products[${row}].${field}`)}
                  onChange={(text) => onChange({ products: products.with(row, { ...products[row]!, [field]: text }) })}
                />
              ))}
              <Button look="quiet" icon={Trash2} aria-label={`Remove product ${row + 1}`} onClick={() => remove(row)} />
            </>
          );
        }}
      </LongForm>
    </Card>
  );
}
