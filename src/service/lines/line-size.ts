import type { LineSettings } from '../../ledger/line/settings.schema';

const PRODUCT_DAYS_OF_A_LARGE_LINE = 20_000;

/** Whether a line is large enough to be kept off the last solver thread before any solve has shown it to be slow. */
export function isLarge({ products, horizonDays }: LineSettings): boolean {
  return products.length * horizonDays > PRODUCT_DAYS_OF_A_LARGE_LINE;
}
