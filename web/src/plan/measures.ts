import type { PlanDay, ShopProblem } from '../api/shapes';
import { amount } from '../ui/format';
import type { GridCell } from '../ui/grid-row';
import { inParts, missing } from './digest';
import { ordersOn, ordersWait } from './orders';

export type Measure =
  'stock' | 'demand' | 'produced' | 'received' | 'delivered' | 'late' | 'toOutlets' | 'backlog' | 'unmet';

/** What the grid can show, by name. A line is offered only what it uses. */
export function measuresOf(problem: ShopProblem): Partial<Record<Measure, string>> {
  const waits = ordersWait(problem);
  return {
    stock: 'Stock',
    demand: 'Demand',
    produced: 'Made',
    ...(problem.days.some((day) => day.receipts) && { received: 'Received' }),
    delivered: 'Delivered',
    toOutlets: 'Outlets',
    ...(waits && { backlog: 'Waiting', late: 'Late' }),
    unmet: waits ? 'Lost' : 'Short',
  };
}

/** One measure of a plan, by the places of a day and a product. */
export class Measured {
  private readonly waits: boolean;

  constructor(
    private readonly problem: ShopProblem,
    private readonly days: readonly PlanDay[],
    private readonly measure: Measure,
  ) {
    this.waits = ordersWait(problem);
  }

  value(day: number, product: number): number {
    const { problem, days, measure } = this;
    return measure === 'demand' || measure === 'late'
      ? ordersOn(problem, days, day, product)[measure]
      : (days[day]!.products[product]![measure] ?? 0);
  }

  cell(day: number, product: number): GridCell {
    const flows = this.days[day]!.products[product]!;
    const { stockLimit, safetyStock = 0 } = this.problem.products[product]!;
    const [value, ofStock] = [this.value(day, product), this.measure === 'stock'];
    if (missing(flows) > 0) {
      // A short product has no stock, so that cell has room to say what is missing.
      const content = ofStock ? `−${amount(missing(flows))}` : amount(value);
      const parts = inParts({ lost: flows.unmet, waiting: flows.backlog });
      const label = this.waits ? `${content}: ${parts}` : `Short ${content}`;
      return { className: flows.unmet > 0 ? 'short' : 'waiting', content, label };
    }
    const [content, fill] = [amount(value), ofStock && value > 0 ? value / stockLimit : 0];
    if (ofStock && value < safetyStock) return { content, className: 'low', label: `${content}: below safety stock` };
    return { content, fill, className: value === 0 ? 'muted' : fill >= 1 ? 'full' : undefined };
  }
}
