import type { ReactElement } from 'react';
import type { ShopProduct } from '../api/shapes';
import { SheetDialog } from '../demand/sheet-dialog';

/** A product with only the fields that its row has. */
export type ReadProduct = Pick<ShopProduct, 'id'> & Partial<Omit<ShopProduct, 'backlog'>>;

interface ProductsDialogProps {
  onRead: (products: ReadProduct[]) => void;
  onClose: () => void;
}

export function ProductsDialog(props: ProductsDialogProps): ReactElement {
  return (
    <SheetDialog
      nouns={['product', 'products']}
      hint="With a column for the id, and any of rate, outlet limit, stock limit, opening stock, safety stock, max delay days and value."
      effect="New ones are added, and the others keep what the file does not say."
      optionNames={['decimal', 'sheet', 'productColumn']}
      query={{ requires: 'none' }}
      {...props}
    />
  );
}
