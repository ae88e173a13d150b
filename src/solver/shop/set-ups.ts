import type { Rule, Statements } from '../../model/rules';
import { mayHaveWaited, type Shop } from '../../model/shop';
import type { Variables } from '../../model/variables';

/** In days. Stretches from the first day have no such limit. */
const WIDEST = 3;

/**
 * Cuts of the lot-sizing kind, without which a linear program runs a little of every batch for a fraction of a
 * changeover. Over a stretch of days, with setUp_b = mounted before it + the changeovers to b in it:
 *
 *     stock before + need × Σ_makers setUp_b + unmet + backlog after ≥ need,   need = demand − receipts
 *     Σ_days run_b ≤ most × setUp_b,   most = the run time that the fullest product has room for
 *
 * The first holds again with the safety stock added to the need, and what is missing of it to the left side.
 */
export const setUps: Rule = {
  name: 'set-ups',
  state(say, shop, v) {
    const makers = Array.from({ length: shop.products }, (): [batch: number, rate: number][] => []);
    shop.batches.forEach(({ products, rates }, batch) =>
      products.forEach((product, at) => makers[product]!.push([batch, rates[at]!])),
    );
    for (let first = 0; first < shop.days; first++)
      for (let last = first; last < (first ? Math.min(shop.days, first + WIDEST) : shop.days); last++) {
        const stretch = { say, shop, v, first, last };
        makers.forEach((itsMakers, product) => needsSetUp(stretch, product, itsMakers));
        for (const batch of shop.batches.keys()) runsIfSetUp(stretch, batch);
      }
  },
};

interface Stretch {
  say: Statements;
  shop: Shop;
  v: Variables;
  first: number;
  last: number;
}

function startsMounted({ shop, first }: Stretch, batch: number): boolean {
  return first === 0 && shop.machines[shop.batches[batch]!.machine]!.mounted === batch;
}

function plusSetUp({ say, shop, v, first, last }: Stretch, weight: number, batch: number): void {
  if (first > 0) say.plus(weight, v.mounted + batch * shop.days + first - 1);
  for (let day = first; day <= last; day++) say.plus(weight, v.change + batch * shop.days + day);
}

function netDemand({ shop, first, last }: Stretch, product: number): number {
  let net = first ? 0 : shop.openingBacklog[product]! - shop.openingStock[product]!;
  for (let cell = product * shop.days + first; cell <= product * shop.days + last; cell++)
    net += shop.demand[cell]! - shop.received[cell]!;
  return net;
}

function needsSetUp(stretch: Stretch, product: number, makers: [batch: number, rate: number][]): void {
  const { say, shop, v, first, last } = stretch;
  const [from, to] = [product * shop.days + first, product * shop.days + last];
  const net = netDemand(stretch, product);
  for (const safety of new Set([0, Math.min(shop.safetyStock[product]!, shop.stockLimit[to]!)])) {
    if (net + safety <= 0) continue;
    for (const [batch, rate] of makers) {
      if (!startsMounted(stretch, batch)) plusSetUp(stretch, -net - safety, batch);
      else for (let day = first; day <= last; day++) say.plus(-rate, v.run + batch * shop.days + day);
    }
    if (first > 0) say.plus(-1, v.safe + from - 1).plus(-1, v.spare + from - 1);
    for (let cell = from; cell <= to; cell++) say.plus(-1, v.unmet + cell);
    if (safety > 0) say.plus(1, v.safe + to);
    say.plus(-1, v.backlog + to).atMost(-net);
  }
}

function runsIfSetUp(stretch: Stretch, batch: number): void {
  const { say, shop, v, first, last } = stretch;
  const { products, rates, longest } = shop.batches[batch]!;
  const openDays = shop.outletsOpen.slice(first, last + 1).filter(Boolean).length;
  let most = Infinity;
  products.forEach((product, at) => {
    const sold = shop.outletLimit[product]! * (shop.horizon ? Math.min(1, openDays) : openDays);
    const room = netDemand(stretch, product) + sold + shop.stockLimit[product * shop.days + last]!;
    most = Math.min(most, Math.floor((room + (first ? mayHaveWaited(shop, product, first) : 0)) / rates[at]!));
  });
  if (startsMounted(stretch, batch) || most >= longest.subarray(first, last + 1).reduce((a, b) => a + b)) return;
  for (let day = first; day <= last; day++) say.plus(1, v.run + batch * shop.days + day);
  plusSetUp(stretch, -Math.max(0, most), batch);
  say.atMost(0);
}
