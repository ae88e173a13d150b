// Under `daily` scope, with the run times given:
//
//   maximize   Σ delivered_i,d
//   such that  stock_i,d−1 + rate_i · T_d = delivered_i,d + sold_i,d + stock_i,d,  each within its own limit
//              Σ_i stock_i,d ≤ I_d  (price λ_d),   Σ_i sold_i,d ≤ O  (price μ_d).
//
// That is a minimum-cost flow (network.ts), solved by successive shortest paths from each product's own best flow. The
// node potentials are the prices, and a search that fails is a minimum cut.
import type { Model } from '../../model/model';
import { refusal, undecided, withPriced, withUndecided, zeroPrices } from '../oracle';
import type { Oracle, Prices, Probe, SharedLimits, Verdict } from '../oracle';
import { LongerRun } from './longer-run';
import { Network } from './network';
import { PathSearch } from './path-search';
import { mend } from './router';

export class DailyOracle implements Oracle {
  private readonly network: Network;
  private readonly search: PathSearch;

  constructor(
    private readonly model: Model,
    private readonly late: () => boolean,
  ) {
    this.network = new Network(model);
    this.search = new PathSearch(this.network);
  }

  test(runTimes: Float64Array): Verdict {
    const verdict = this.network.start(runTimes, 0) ? this.route(0) : refusal();
    return { ...verdict, delivered: this.network.delivered() };
  }

  evaluate(runTimes: Float64Array): Verdict {
    return this.network.start(runTimes, 1) ? this.route(1) : refusal();
  }

  /** Each question changes the flow of the run times, mends it, and puts it back: work for a few days, not for all. */
  probe(runTimes: Float64Array): Probe {
    const { model, network } = this;
    const longer = !this.late() && this.test(runTimes).fits && new LongerRun(model, network);
    return (day, lifted) => {
      if (!longer || this.late()) return withUndecided({}, model);
      longer.apply(day, lifted);
      let limits: SharedLimits = {};
      let verdict: Verdict;
      while ((verdict = this.route(0)).fits === false) {
        limits = withPriced(limits, verdict.overflows[0]!);
        if ('stock' in limits) network.room.fill(Infinity, 1, network.sales);
        if ('outlets' in limits) network.room.fill(Infinity, network.sales, network.stocks - 1);
      }
      longer.undo();
      return verdict.fits ? limits : withUndecided(limits, model);
    };
  }

  outletSales(): Float64Array {
    const { flow, sales, products, days } = this.network;
    return flow.slice(sales * products, (sales + days) * products);
  }

  private route(worth: number): Verdict {
    const { model, network, search } = this;
    search.start(worth);
    const overflows: Prices[] = [];
    // From the last day, because a search spreads over the later days only as far as the next one with a price.
    for (let limit = 2 * model.days - 1; limit >= 0; limit--) {
      const hub = limit % 2 ? (limit >> 1) + 1 : network.sales + (limit >> 1);
      if (network.room[hub]! >= 0) continue;
      if (this.late()) return overflows.length ? refusal(overflows) : undecided();
      if (mend(network, search, hub)) continue;
      // The limit stays broken, so that one call finds every place that overflows, and prices too.
      overflows.push(this.pricesOf(0, (hub) => (search.reached(hub) ? 0 : 1)));
      if (worth === 0) return refusal(overflows);
    }
    if (worth === 0) return { fits: true, delivered: 0, best: false, overflows };
    const { potential } = search;
    return {
      fits: overflows.length === 0,
      delivered: network.delivered(),
      best: true,
      prices: potential.some((value) => value !== potential[0])
        ? this.pricesOf(1, (hub) => potential[hub]!)
        : undefined,
      overflows,
    };
  }

  private pricesOf(worth: number, potential: (hub: number) => number): Prices {
    const { days, outletsOpen } = this.model;
    const prices = zeroPrices(worth, days);
    for (let day = 0; day < days; day++) {
      prices.stock[day] = potential(day) - potential(day + 1);
      if (outletsOpen[day]) prices.outlets[day] = potential(day) - potential(this.network.sales + day);
    }
    return prices;
  }
}
