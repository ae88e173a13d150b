import type { Product } from '../../model/problem.schema';
import {
  readDemandFile,
  readProductsFile,
  type DemandReading,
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

export function readProducts({ bytes, options }: Upload<SheetOptions>): Promise<Product[]> {
  return readProductsFile(bytes, options);
}
