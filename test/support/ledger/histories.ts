import { addDays } from '../../../src/input/dates';

export const BEGINNING = '2027-03-25T12:00:00Z';
const FIRST = BEGINNING.slice(0, 10);
const ZONES = ['UTC', 'Europe/Berlin', 'Pacific/Kiritimati', 'Pacific/Pago_Pago'];

export type Step = { act: string; [field: string]: any };

/** A line's settings and what then happens to it. Updates and reports come shuffled, and some twice. */
export function history(seed: number, length: number): { settings: any; steps: Step[] } {
  let state = seed * 7919 + 13;
  const below = (bound: number) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * bound);
  const pick = <Item>(items: Item[]) => items[below(items.length)]!;
  const maybe = (fields: object, oneIn = 2) => (below(oneIn) === 0 ? fields : {});
  below(2);

  const [shop, waits, onTheClock] = [below(2) === 0, below(2) === 0, below(2) === 0];
  const line = {
    renamed: false,
    hasC: true,
    hasZ: true,
    rate: 10,
    opening: 20,
    zone: 'UTC',
    horizonDays: 4,
    frozenDays: below(3),
    down: [] as string[],
  };
  const settings = () => {
    const a = line.renamed ? 'A2' : 'A';
    const product = (id: string, rate: number, more: object) => ({
      id,
      ...(!shop && { rate }),
      outletLimit: 5,
      stockLimit: 300,
      ...more,
    });
    return {
      ...(!onTheClock && { startDate: FIRST }),
      timeZone: line.zone,
      horizonDays: line.horizonDays,
      frozenDays: line.frozenDays,
      maxRunTime: 6,
      calendar: line.down.map((date) => ({ date, maxRunTime: 0 })),
      products: [
        product(a, line.rate, {
          openingStock: line.opening,
          aliases: line.renamed ? ['A'] : ['A2'],
          ...(waits && { maxDelayDays: 2 }),
        }),
        product('B', 2.5, waits ? { maxDelayDays: 1, backlog: [{ date: addDays(FIRST, -3), quantity: 9 }] } : {}),
        ...(line.hasC ? [product('C', 4, { openingStock: 7 })] : []),
      ],
      ...(shop && {
        batches: [
          { id: 'x', machine: 'M1', rates: { [a]: line.rate }, mounted: true, changeoverTime: 1 },
          { id: 'y', machine: 'M1', rates: { [a]: 3, B: 2.5 }, changeoverTime: 1 },
          ...(line.hasZ ? [{ id: 'z', machine: 'M2', rates: line.hasC ? { B: 1, C: 4 } : { B: 1 } }] : []),
        ],
      }),
    };
  };
  const first = settings();

  let [hours, revision] = [0, 0];
  const near = (back: number, ahead: number) => addDays(FIRST, Math.floor(hours / 24) - back + below(back + ahead + 1));
  const quantities = (most: number) =>
    Object.fromEntries(
      [pick(['A', 'A2']), 'B', 'C', 'typo'].filter(() => below(2)).map((id) => [id, below(4 * most) / 4]),
    );
  const runs = () => [pick(['x', 'y']), 'z'].filter(() => below(4)).map((batchId) => ({ batchId, runTime: below(5) }));
  const ran = () => (shop ? { runs: runs() } : { runTime: below(9) });
  const versioned = () => ({ mode: pick(['merge', 'replace']), revision: ++revision });
  const demand = (): Step => ({
    act: 'demand',
    update: {
      date: near(3, 5),
      ...versioned(),
      demand: quantities(60),
      ...maybe({ maxRunTime: below(8) }, 4),
      ...maybe({ receipts: quantities(9) }, shop ? 4 : 40),
    },
  });
  const report = (): Step => ({
    act: 'report',
    report: {
      date: near(3, 0),
      ...versioned(),
      ...maybe(ran()),
      ...maybe({ stock: quantities(90) }, 3),
      ...maybe({ produced: quantities(40) }, 4),
      ...maybe({ backlog: quantities(30) }, waits ? 4 : 40),
    },
  });
  const change = (): Step => {
    Object.assign(
      line,
      pick([
        { renamed: !line.renamed },
        { hasC: !line.hasC },
        { hasZ: !line.hasZ },
        { rate: 5 + below(10) },
        { opening: below(50) },
        { zone: pick(ZONES) },
        { horizonDays: 1 + below(6) },
        { frozenDays: below(3) },
        { down: line.down.length > 0 ? [] : [near(0, 2)] },
      ]),
    );
    return { act: 'settings', settings: settings() };
  };
  const wait = (): Step => ({
    act: 'wait',
    now: new Date(Date.parse(BEGINNING) + (hours += pick([7, 24, 24, 60])) * 3_600_000),
  });
  const makers = [
    ...[demand, demand, demand, demand, report, report, report, change, wait],
    (): Step => ({ act: 'forget', date: near(2, 4) }),
    (): Step => ({ act: 'withdraw', date: near(2, 0) }),
    (): Step => ({ act: 'pin', date: near(0, 3), pin: ran() }),
    (): Step => ({ act: 'lift', date: near(0, 3) }),
    ...[1, 2, 3].map(() => (): Step => ({ act: 'plan' })),
  ];

  const steps: Step[] = [];
  const delayed: Step[] = [];
  while (steps.length < length) {
    const step = pick(makers)();
    const isMessage = step.act === 'demand' || step.act === 'report';
    if (isMessage && below(3) === 0) delayed.push(step);
    if (!isMessage || !delayed.includes(step) || below(2) === 0) steps.push(step);
    if (delayed.length > 0 && below(6) === 0) steps.push(...delayed.splice(below(delayed.length), 1));
  }
  return { settings: first, steps: [...steps, ...delayed, { act: 'plan' }] };
}

/** Takes a step, and says whether the books took it. */
export function take(books: any, step: Step, parse: (settings: unknown) => unknown): boolean {
  try {
    if (step.act === 'demand') books.sendDemand(step.update);
    if (step.act === 'report') books.report(step.report);
    if (step.act === 'settings') books.changeSettings(parse(step.settings));
    if (step.act === 'wait') books.now = step.now;
    if (step.act === 'forget') books.forgetDemand(step.date);
    if (step.act === 'withdraw') books.withdrawReport(step.date);
    if (step.act === 'pin') books.pin(step.date, step.pin);
    if (step.act === 'lift') books.liftPin(step.date);
    return true;
  } catch (error) {
    if ((error as Error).name === 'InputError') return false;
    throw error;
  }
}
