import { addDays } from '../../input/dates';
import { fromThousandths, toThousandths, type Quantities } from '../../input/quantities';
import { ProductIds } from '../../ledger/line/product-ids';
import { settingsAt } from '../../ledger/past/position';
import { settlePast } from '../../ledger/past/settle';
import type { Transaction } from '../../platform/database/database';
import { quantitiesOf } from '../demand/packed-demand';
import type { LineState } from '../lines/line-state';
import { StoredPast } from '../past-days/past-records';
import type { LastPlanned, LinePlans } from './published-plans';
import type { Differences } from './recovery';

/** When the last message about each date of a line was sent, in milliseconds. */
export type LastSent = ReadonlyMap<string, number>;

/** Compares a line with its published plans, except where a message that was sent after them explains a difference. */
export async function differencesOf(
  tx: Transaction,
  line: LineState,
  plans: LinePlans,
  sent: LastSent,
): Promise<Differences> {
  const { settings, firstOpenDay } = line;
  const ids = new ProductIds(settings.products);
  const days = [...plans.days.values()].sort((one, other) => one.day.date.localeCompare(other.day.date));
  const { date, products } = plans.last.day;
  const planned = new Set(products?.map(({ id }) => ids.of(id)));
  const overtaken = [...sent].some(([about, sentAt]) => about < date && sentAt >= plans.last.madeAt);
  return {
    demand: await otherDemand(tx, line, days, sent),
    stock: overtaken ? undefined : await otherStock(tx, line, plans.last, days[0]!.day.date),
    closedUntil: date > firstOpenDay ? addDays(date, -1) : undefined,
    products: [
      ...[...planned].filter((id) => !ids.knows(id)),
      ...settings.products.flatMap(({ id }) => (products && !planned.has(id) ? [id] : [])),
    ],
    daysWithoutProducts: days
      .filter(({ day, version }) => !day.products && day.date < firstOpenDay && !plans.dropped(day.date, version))
      .map(({ day }) => day.date),
  };
}

async function otherDemand(
  tx: Transaction,
  { row, settings }: LineState,
  days: LastPlanned[],
  sent: LastSent,
): Promise<Differences['demand']> {
  const ids = new ProductIds(settings.products);
  const mayWait = new Set(settings.products.flatMap(({ id, maxDelayDays }) => (maxDelayDays ? [id] : [])));
  const where = { lineId: row.id, date: { in: days.map(({ day }) => day.date) } };
  const rows = await tx.dayDemand.findMany({ where, select: { date: true, demand: true } });
  const stored = new Map(rows.map(({ date, demand }) => [date, demand]));

  return days.flatMap(({ day: { date, products = [] }, eve, madeAt }) => {
    if ((sent.get(date) ?? -Infinity) >= madeAt) return [];
    const waited = new Map(eve?.products?.map(({ id, backlog }) => [id, backlog]));
    // A plan's first day does not say which of its orders came from before it.
    const telling = products.filter(({ id }) => eve ?? !mayWait.has(ids.of(id)));
    const wanted = telling.map(
      ({ id, delivered, unmet, backlog = 0 }) => [id, delivered + unmet + backlog - (waited.get(id) ?? 0)] as const,
    );
    const found = differing(wanted, ids.totals(quantitiesOf(stored.get(date) ?? '{}')), ids);
    return found ? [{ date, ...found }] : [];
  });
}

async function otherStock(
  tx: Transaction,
  line: LineState,
  { day: { date, products = [] } }: LastPlanned,
  reworkFrom: string,
): Promise<Differences['stock']> {
  const then = { ...line, firstOpenDay: date };
  const [unplanned] = await tx.$queryRaw<{ date: string }[]>`
    SELECT least(min(date), ${reworkFrom}) AS date FROM causes WHERE line_id = ${line.row.id} AND version IS NULL`;
  const how = { plansFirst: false, reworkFrom: unplanned!.date };
  const { position } = await settlePast(then, new StoredPast(tx, then, false), how);
  const recovered = settingsAt(position, line.settings).products;
  const published = products.map(
    ({ id, produced, received = 0, delivered, toOutlets, stock }) =>
      [id, stock + delivered + toOutlets - produced - received] as const,
  );
  const held = new Map(recovered.map(({ id, openingStock = 0 }) => [id, toThousandths(openingStock)]));
  const found = differing(published, held, new ProductIds(recovered));
  return found && { date, ...found };
}

/** `recovered` is in thousandths, by each product's own id. */
function differing(
  published: (readonly [id: string, quantity: number])[],
  recovered: Map<string, number>,
  ids: ProductIds,
): { published: Quantities; recovered: Quantities } | undefined {
  const rows = published
    .map(([id, quantity]) => ({ id, was: toThousandths(quantity), is: recovered.get(ids.of(id)) ?? 0 }))
    .filter(({ was, is }) => was !== is);
  if (rows.length === 0) return undefined;
  return {
    published: Object.fromEntries(rows.map(({ id, was }) => [id, fromThousandths(was)])),
    recovered: Object.fromEntries(rows.map(({ id, is }) => [id, fromThousandths(is)])),
  };
}
