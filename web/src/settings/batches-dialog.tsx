import type { ReactElement } from 'react';
import type { Batch } from '../api/shapes';
import { SheetDialog } from '../demand/sheet-dialog';

interface BatchesDialogProps {
  onRead: (batches: Batch[]) => void;
  onClose: () => void;
}

export function BatchesDialog(props: BatchesDialogProps): ReactElement {
  return (
    <SheetDialog
      nouns={['batch', 'batches']}
      hint="With a row for each batch and a column of rates for each product. Machine and changeover time may have columns too."
      effect="New ones are added, and the others take the file’s rates."
      optionNames={['decimal', 'sheet']}
      {...props}
    />
  );
}
