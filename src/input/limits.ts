/** The public limits. Past one, input is refused with a message that names it. */
export const LIMITS = {
  products: 20_000,
  days: 366,
  productDays: 1_000_000,
  machines: 50,
  batches: 500,
  batchDays: 100_000,
  delayDays: 36_500,
  waitingOrders: 1000,
  quantity: 1_000_000_000,
  runTime: 1_000_000_000,
  bytes: 32 * 1024 * 1024,
  nesting: 32,
  listsAndObjects: 500_000,
  entries: 100_000,
  idLength: 256,
} as const;

/** The least rate that is above 0 when rounded to 3 decimals. */
export const LEAST_RATE = 0.0005;

export const DEFAULT_TIME_LIMIT_SECONDS = 10;

/** A number as messages write it: 20,000. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?<!\.\d*)(?=(\d{3})+(?!\d))/g, ',');
}
