import { grouped } from '../../input/limits';
import type { Reason, Shortage } from '../../model/plan.schema';
import type { Schedule, Shop, SomeSlots } from '../../model/shop';
import type { ShopProblem } from '../../model/shop.schema';
import { dayName } from '../wording';
import type { Obstacle, Probe } from './probe';

const PRODUCTS_NAMED = 5;
/** Of an idle machine's batches, and of those that make a product. */
const BATCHES_TRIED = 8;

type Cause = Pick<Shortage, 'code' | 'message' | 'batchId'>;

/** The order in which obstacles come near to a longer run. */
const NEARNESS: Obstacle['kind'][] = ['hours', 'pin', 'products', 'shared', 'cost', 'unknown'];

/** Says in the plant's words why a day does not run longer, and why a product is short. */
export class Explainer {
  private readonly makers: number[][];

  constructor(
    private readonly problem: ShopProblem,
    private readonly shop: Shop,
    private readonly pins: SomeSlots,
    private readonly schedule: Schedule,
    private readonly probe: Probe,
    private readonly proven: boolean,
  ) {
    this.makers = Array.from({ length: shop.products }, () => []);
    shop.batches.forEach(({ products }, batch) => products.forEach((product) => this.makers[product]!.push(batch)));
  }

  /** For each machine: its pin or its hours, or else what stops each of its runs, or on an idle day each of its batches. */
  limitsOn(day: number): Reason[] {
    const { date } = this.problem.days[day]!;
    return this.shop.machines.flatMap(({ batches, hours, mounted }, machine): Reason[] => {
      const slot = machine * this.shop.days + day;
      const [runs, who] = [this.schedule[slot]!, this.machineName(machine, 'The day')];
      const reason = (code: Reason['code'], message: string): Reason[] => [
        { code, message, date, ...this.named(runs.at(-1)?.batch) },
      ];
      if (hours[day] === 0) return reason('max-run-time', `${who} has no time to run`);
      if (this.pins[slot])
        return reason('pin', `${who} is pinned at ${grouped(runs.reduce((total, run) => total + run.time, 0))}`);
      const first = runs.length > 0 ? this.probe.obstacle(runs[0]!.batch, day) : undefined;
      if (first?.kind === 'hours') {
        const changes =
          runs[0]!.time < hours[day]! && (batches.length > 1 || mounted < 0) ? ', changeovers included' : '';
        return reason('max-run-time', `${who} already runs its most, ${grouped(hours[day]!)}${changes}`);
      }
      const tried = runs.length > 0 ? runs.map(({ batch }) => batch) : batches.slice(0, BATCHES_TRIED);
      return tried.flatMap((batch) => this.reasonsFor(batch, day).map((each) => ({ ...each, ...this.named(batch) })));
    });
  }

  /** What stops the batch that comes nearest to making more of the product, on its machine's last working day so far. */
  causeOf(product: number, day: number): Cause {
    const { id } = this.problem.products[product]!;
    let nearest: { batch: number; on: number; obstacle: Obstacle } | undefined;
    for (const batch of this.makers[product]!.slice(0, BATCHES_TRIED)) {
      const { hours } = this.shop.machines[this.shop.batches[batch]!.machine]!;
      let on = day;
      while (on > 0 && hours[on] === 0) on--;
      const obstacle = this.probe.obstacle(batch, on);
      if (!nearest || NEARNESS.indexOf(obstacle.kind) > NEARNESS.indexOf(nearest.obstacle.kind))
        nearest = { batch, on, obstacle };
    }
    if (!nearest) return { code: 'no-batch', message: `No batch makes ${id}` };

    const { batch, on, obstacle } = nearest;
    const cause = (code: Cause['code'], message: string): Cause => ({ code, message, ...this.named(batch) });
    const [who, when] = [this.machineName(this.shop.batches[batch]!.machine, 'The machine'), this.when(on)];
    const run = this.runName(batch, obstacle.more, on);
    switch (obstacle.kind) {
      case 'pin':
        return cause('pin', `${who} is pinned ${when}`);
      case 'hours':
        return cause(
          'no-hours',
          obstacle.free > 0 ? `${who} has too few hours left for ${run} ${when}` : `${who} has no hours left ${when}`,
        );
      case 'products': {
        const other = obstacle.full.find((each) => each.product !== product);
        const full = other ? `${this.problem.products[other.product]!.id}, which is made with it,` : id;
        return cause('no-room', `${full} has no room for ${run} ${when}`);
      }
      case 'shared':
        return cause(
          'no-room',
          `${this.sharedLimit(obstacle.stock)} ${this.proven ? 'has' : 'seems to have'} no room for ${run} ${when}`,
        );
      case 'cost':
        if (obstacle.changeover)
          return cause('changeover', `What ${run} would deliver ${when} is not worth a changeover`);
        return cause('cost', `${capital(run)} ${when} would cost more than it saves`);
      case 'unknown':
        return cause('unproven', `The plan is not proven best: ${run} ${when} may fit`);
    }
  }

  private reasonsFor(batch: number, day: number): Reason[] {
    const obstacle = this.probe.obstacle(batch, day);
    const [{ date }, run] = [this.problem.days[day]!, this.runName(batch, obstacle.more, day)];
    const reason = (code: Reason['code'], message: string): Reason[] => [{ code, message, date }];
    switch (obstacle.kind) {
      case 'hours': {
        const { free, needed, more } = obstacle;
        if (needed <= free)
          return reason('max-run-time', `After ${run}, the next day that runs has no time to change back`);
        const what = `${capital(run)} needs ${grouped(needed)}${needed > more ? ' with its changeover' : ''}`;
        return reason(more > 1 ? 'min-run-time' : 'max-run-time', `${what}, and the day has ${grouped(free)}`);
      }
      case 'products': {
        const reasons = obstacle.full.slice(0, PRODUCTS_NAMED).map(({ product, day: on }): Reason => {
          const [{ id }, { date, outletsOpen }] = [this.problem.products[product]!, this.problem.days[on]!];
          const why = outletsOpen === false ? 'its stock and the closed outlets' : 'its stock and outlets';
          return {
            code: 'product-room',
            message: `${id} has nowhere to go ${this.when(on)}: ${why} have no room for ${run}`,
            productId: id,
            date,
          };
        });
        const more = obstacle.full.length - reasons.length;
        const who = more === 1 ? '1 more product has' : `${grouped(more)} more products have`;
        return more > 0 ? [...reasons, { code: 'product-room', message: `${who} nowhere to go` }] : reasons;
      }
      case 'shared': {
        const text = (stock: boolean): string =>
          `${this.sharedLimit(stock)} ${this.proven ? 'has' : 'seems to have'} no room for ${run}`;
        return [
          ...(obstacle.outlets ? reason('outlet-limit', text(false)) : []),
          ...(obstacle.stock ? reason('stock-limit', text(true)) : []),
        ];
      }
      case 'cost':
        return reason(
          'cost',
          `${capital(run)} ${obstacle.changeover ? 'is not worth a changeover' : 'would cost more than it saves'}`,
        );
      default:
        return reason('unproven', `The plan is not proven best: ${run} may fit`);
    }
  }

  private named(batch?: number): { batchId?: string } {
    return this.problem.batches && batch !== undefined ? { batchId: this.problem.batches[batch]!.id } : {};
  }

  private machineName(machine: number, otherwise: string): string {
    const { machines } = this.shop;
    return machines[machine]!.id || (machines.length > 1 ? 'The unnamed machine' : otherwise);
  }

  private runName(batch: number, more: number, day: number): string {
    const slot = this.shop.batches[batch]!.machine * this.shop.days + day;
    const of = this.problem.batches ? ` of ${this.problem.batches[batch]!.id}` : '';
    if (this.schedule[slot]!.some((run) => run.batch === batch)) return `a longer run${of}`;
    return more > 1 ? `a minimum run${of}` : `a run${of}`;
  }

  private sharedLimit(stock: boolean): string {
    return stock ? 'The shared stock' : 'The shared outlet limit';
  }

  private when(day: number): string {
    return `on ${dayName(this.problem.days[day]!.date)}`;
  }
}

function capital(text: string): string {
  return text[0]!.toUpperCase() + text.slice(1);
}
