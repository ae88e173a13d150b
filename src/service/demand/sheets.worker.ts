import type { Product } from '../../solver/problem.schema';
import { readDemandFile, readProductsFile, type DemandFile, type SheetOptions } from '../../spreadsheets';

interface Upload<Options> {
  bytes: Uint8Array;
  options: Options;
}

export function readDemand({
  bytes,
  options,
}: Upload<SheetOptions & { knownProducts: string[] }>): Promise<DemandFile> {
  return readDemandFile(bytes, options);
}

export function readProducts({ bytes, options }: Upload<SheetOptions>): Promise<Product[]> {
  return readProductsFile(bytes, options);
}
