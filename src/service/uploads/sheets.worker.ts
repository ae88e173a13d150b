import {
  readBatchesSheet,
  readDemandFile,
  readProductsSheet,
  type BatchesSheet,
  type DemandReading,
  type ProductsReading,
  type ProductsSheet,
  type SheetOptions,
  type Understood,
} from '../../spreadsheets';

interface Upload<Options> {
  bytes: Uint8Array;
  options: Options;
}

/** Each day goes back as JSON text: a million quantities in one object would hold the event loop while it is copied. */
export async function readDemand({
  bytes,
  options,
}: Upload<DemandReading>): Promise<{ days: string[]; understood: Understood }> {
  const { days, understood } = await readDemandFile(bytes, options);
  return { days: days.map((day) => JSON.stringify(day)), understood };
}

export async function understand({ bytes, options }: Upload<DemandReading>): Promise<Understood> {
  return (await readDemandFile(bytes, options)).understood;
}

export function readProducts({ bytes, options }: Upload<ProductsReading>): Promise<ProductsSheet> {
  return readProductsSheet(bytes, options);
}

export function readBatches({ bytes, options }: Upload<SheetOptions>): Promise<BatchesSheet> {
  return readBatchesSheet(bytes, options);
}
