import { addDays, datesFrom, daysBetween } from '../../../src/input/dates';
import type { Step } from './histories';

// Shares no code with the ledger, on purpose. It keeps every message, and works everything out from the first day each time.
// The histories' quantities are quarters, which floating point holds exactly.

const own = (id: string) => (id === 'A2' ? 'A' : id);
const byProduct = (quantities: object = {}) =>
  Object.fromEntries(Object.entries(quantities).map(([id, quantity]) => [own(id), quantity]));
const total = (orders: any[]) => orders.reduce((sum, { quantity }) => sum + quantity, 0);
const inRevisionOrder = (messages: any[] = []) =>
  [...new Set(messages)].sort((one, other) => one.revision - other.revision);

export class Reference {
  private readonly updates: Record<string, any[]> = {};
  private readonly reports: Record<string, any[]> = {};
  private readonly pins: Record<string, any> = {};
  private readonly frozen: Record<string, any> = {};
  private readonly thawed = new Set<string>();
  /** By date: the problem and the day of the plan that stands for it. */
  private readonly plans: Record<string, any> = {};
  /** By past date: the line as it was then. */
  private readonly lines: Record<string, any> = {};

  constructor(private settings: any) {}

  hear({ act, update, report, settings, date, pin }: Step, firstOpenDay: string) {
    if (act === 'demand') (this.updates[update.date] ??= []).push(update);
    if (act === 'report') (this.reports[report.date] ??= []).push(report);
    if (act === 'settings') this.settings = settings;
    if (act === 'forget') delete this.updates[date];
    if (act === 'withdraw') delete this.reports[date];
    if (act === 'pin') this.pins[date] = pin;
    if (act !== 'lift') return;
    const ahead = daysBetween(firstOpenDay, date);
    if (ahead >= 0 && this.plans[date] && (this.pins[date] || ahead < this.settings.frozenDays)) this.thawed.add(date);
    delete this.pins[date];
  }

  demandOn(date: string) {
    let day = { demand: {} as any, receipts: {} as any, maxRunTime: undefined as number | undefined };
    for (const { mode, demand, receipts, maxRunTime = day.maxRunTime } of inRevisionOrder(this.updates[date])) {
      const over = (stored: object, sent?: object) => ({
        ...((mode === 'merge' || !sent) && stored),
        ...byProduct(sent),
      });
      day = { demand: over(day.demand, demand), receipts: over(day.receipts, receipts), maxRunTime };
    }
    return day;
  }

  private reportOn(date: string) {
    const nothing = { ran: undefined as any, stock: {} as any, produced: {} as any, backlog: {} as any };
    return inRevisionOrder(this.reports[date]).reduce((stored, sent) => {
      const base = sent.mode === 'merge' ? stored : nothing;
      const over = (field: string) => ({ ...base[field], ...byProduct(sent[field]) });
      const ran = (sent.runs ?? sent.runTime) === undefined ? base.ran : sent;
      return { ran, stock: over('stock'), produced: over('produced'), backlog: over('backlog') };
    }, nothing);
  }

  /** What a day is held to by a pin or by being frozen. */
  heldOn(date: string, firstOpenDay: string) {
    const freezes = daysBetween(firstOpenDay, date) < this.settings.frozenDays && !this.thawed.has(date);
    return { pin: this.pins[date], frozen: freezes ? (this.frozen[date] ?? this.plans[date]?.day) : undefined };
  }

  /** A plan that a past day was owed. */
  publishLate({ problem, plan }: any) {
    plan.days.forEach((day: any, at: number) => {
      const { frozen } = this.heldOn(day.date, plan.days[0].date);
      if (at < this.settings.frozenDays) this.frozen[day.date] ??= frozen ?? day;
      this.plans[day.date] = { problem, day };
    });
  }

  /** The plan that now stands for the open days, if there is any. */
  publish(firstOpenDay: string, version: any) {
    for (const date of datesFrom(firstOpenDay, addDays(firstOpenDay, 40))) {
      const day = version?.plan.days.find((planned: any) => planned.date === date);
      const freezes = day && daysBetween(firstOpenDay, date) < this.settings.frozenDays;
      this.frozen[date] = freezes ? (this.heldOn(date, firstOpenDay).frozen ?? day) : undefined;
      this.plans[date] = day && { problem: version.problem, day };
      this.thawed.delete(date);
    }
  }

  /** Each product's stock and waiting orders, and each machine's batch, on the morning of a date. */
  morning(firstDay: string, morningOf: string, firstOpenDay: string) {
    const now = Object.fromEntries(this.settings.products.map((product: any) => [own(product.id), product]));
    const stock = { ...this.reportOn(addDays(firstDay, -1)).stock };
    const waiting: any = { B: (now.B.backlog ?? []).map((order: any) => ({ ...order })) };
    const mounted: any = { M1: 'x' };
    for (const date of Object.keys(this.lines)) if (date >= firstOpenDay || date < firstDay) delete this.lines[date];

    for (const date of datesFrom(firstDay, addDays(morningOf, -1))) {
      const ordersWait = Object.keys(now).some((id) => total(waiting[id] ?? []) > 0);
      if (!this.plans[date] && !this.updates[date] && !this.reports[date] && !ordersWait) {
        delete this.lines[date];
        continue;
      }
      if (!this.lines[date] || (!this.lines[date].day && this.plans[date])) {
        const { problem = this.settings, day } = this.plans[date] ?? {};
        this.lines[date] = { day, products: [...problem.products], batches: problem.batches && [...problem.batches] };
      }
      const [line, report, { demand, receipts }] = [this.lines[date], this.reportOn(date), this.demandOn(date)];
      const ran = report.ran ?? line.day ?? { runTime: 0, runs: [] };
      const made: any = {};
      const make = (id: string, quantity: number) => (made[own(id)] = (made[own(id)] ?? 0) + quantity);
      const learn = (id: string) => {
        if (now[id] && !line.products.some((product: any) => own(product.id) === id))
          line.products.push({ ...now[id], rate: 0 });
      };
      if (!line.batches) for (const { id, rate } of line.products) make(id, rate * ran.runTime);
      for (const { batchId, runTime } of line.batches ? ran.runs : []) {
        const known = line.batches.find(({ id }: any) => id === batchId);
        const batch = known ?? this.settings.batches.find(({ id }: any) => id === batchId);
        if (!batch) continue;
        if (!known) line.batches.push(batch);
        if (runTime > 0) mounted[batch.machine] = batchId;
        for (const [id, rate] of Object.entries<number>(batch.rates)) {
          if (!known) learn(own(id));
          make(id, rate * runTime);
        }
      }
      Object.keys(report.produced).forEach(learn);

      for (const product of line.products) {
        const id = own(product.id);
        const opening = id === 'C' ? 7 : (now[id].openingStock ?? 0);
        let left = (stock[id] ?? opening) + (report.produced[id] ?? made[id] ?? 0) + (receipts[id] ?? 0);
        const orders = [...(waiting[id] ?? []), { date, quantity: demand[id] ?? 0 }];
        waiting[id] = orders
          .map((order) => {
            const given = Math.min(left, order.quantity);
            left -= given;
            return { ...order, quantity: order.quantity - given };
          })
          .filter((order) => daysBetween(order.date, date) < (product.maxDelayDays ?? 0));
        const toOutlets = line.day?.products.find((row: any) => own(row.id) === id)?.toOutlets ?? 0;
        stock[id] = Math.max(0, left - toOutlets);
        if (report.backlog[id] === undefined) continue;
        const newerThan = (at: number) => total(orders.slice(at + 1));
        waiting[id] = orders.map((order, at) => ({
          date: order.date,
          quantity: Math.min(at === 0 ? Infinity : order.quantity, Math.max(0, report.backlog[id] - newerThan(at))),
        }));
        waiting[id] = waiting[id].filter(({ quantity }: any) => quantity > 0);
      }
      Object.assign(stock, report.stock);
      for (const [id, quantity] of Object.entries(report.backlog))
        if (!line.products.some((product: any) => own(product.id) === id)) waiting[id] = [{ date, quantity }];
      for (const id of Object.keys(waiting)) waiting[id] = waiting[id].filter(({ quantity }: any) => quantity > 0);
    }
    return {
      products: Object.entries<any>(now).map(([id, product]) => [
        product.id,
        stock[id] ?? product.openingStock ?? 0,
        waiting[id] ?? [],
      ]),
      mounted: this.settings.batches
        ?.map(({ id }: any) => id)
        .filter((id: string) => Object.values(mounted).includes(id)),
    };
  }
}

/** The same, as a problem has it. */
export function morningOf({ products, batches }: any) {
  return {
    products: products.map(({ id, openingStock, backlog = [] }: any) => [id, openingStock, backlog]),
    mounted: batches?.filter(({ mounted }: any) => mounted).map(({ id }: any) => id),
  };
}

export { byProduct };
