import { quoted } from '../../input/fields';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import { hoursOf, machineOf, objectiveOf } from '../../model/defaults';
import type { Plan } from '../../model/plan.schema';
import type { ShopDay } from '../../model/shop.schema';
import { dayLength } from '../../input/time-unit';
import type { LineSettings } from '../line/settings.schema';
import type { PosedProblem } from '../posing/pose-problem';

const SINGLE_DAYS_TRIED = 3;
const PRODUCTS_TRIED = 4;
const MOST_TIMES_THE_VALUE = 16;

/** A line's settings and pins, as a planner could change them. */
export interface Setup {
  settings: LineSettings;
  /** The dates whose pin is lifted, or that are no longer frozen. */
  freed: string[];
}

/** One thing that a planner can change, by a whole number of steps from 1 to `most`. */
export interface Lever {
  most: number;
  pull(setup: Setup, steps: number): Setup;
  describe(steps: number): string;
  /** It changes what counts as best, so it may move a shortage rather than remove one. */
  trades?: true;
  /** Another lever does all that it does, so it is not needed in a combination. */
  narrow?: true;
}

export interface Shortfall {
  settings: LineSettings;
  posed: PosedProblem;
  plan: Plan;
  productId: string;
  date: string;
}

/** The changes that could bear on a shortage, the likeliest first. */
export function leversFor(shortfall: Shortfall): Lever[] {
  return [
    ...pinLevers(shortfall),
    ...hourLevers(shortfall),
    ...roomLevers(shortfall),
    ...priorityLevers(shortfall),
  ].filter(({ most }) => most >= 1);
}

function pinLevers({ posed: { pinnedDates, frozenDates }, date }: Shortfall): Lever[] {
  const held = [...pinnedDates, ...frozenDates]
    .filter((day) => day <= date)
    .sort()
    .reverse();
  const freeing = (dates: string[], text: string): Lever => ({
    most: 1,
    pull: (setup) => ({ ...setup, freed: [...setup.freed, ...dates] }),
    describe: () => text,
  });
  const singles = held
    .slice(0, SINGLE_DAYS_TRIED)
    .map((day) =>
      freeing([day], pinnedDates.includes(day) ? `lift the pin on ${day}` : `plan the frozen ${day} afresh`),
    );
  if (held.length < 2) return singles;
  return [
    ...singles.map((lever): Lever => ({ ...lever, narrow: true })),
    freeing(held, `plan the ${held.length} pinned or frozen days up to ${date} afresh`),
  ];
}

function hourLevers({ settings, posed: { problem }, productId, date }: Shortfall): Lever[] {
  const makers = (problem.batches ?? []).filter(({ rates }) => Object.hasOwn(rates, productId));
  const days = problem.days.filter((day) => day.date <= date).reverse();
  const unit = settings.timeUnit ? `${settings.timeUnit} ` : '';

  return (problem.batches ? [...new Set(makers.map(machineOf))] : ['']).flatMap((machine) => {
    // With no known unit, the longest day that the line has is the only sign of what a day holds.
    const longest =
      dayLength(settings.timeUnit) ??
      Math.min(LIMITS.runTime, 2 * Math.max(...problem.days.map((day) => hoursOf(day, machine))));
    const open = days.filter((day) => hoursOf(day, machine) < longest);
    const longer = (some: ShopDay[], when: string): Lever => ({
      most: Math.max(...some.map((day) => longest - hoursOf(day, machine))),
      pull: (setup, steps) => {
        const hours = some.map((day) => ({
          date: day.date,
          maxRunTime: Math.min(longest, hoursOf(day, machine) + steps),
        }));
        return { ...setup, settings: withHours(setup.settings, machine, hours) };
      },
      describe: (steps) => `allow ${grouped(steps)} ${unit}more run time${machine && ` on ${quoted(machine)}`} ${when}`,
    });
    const singles = open.slice(0, SINGLE_DAYS_TRIED).map((day) => longer([day], `on ${day.date}`));
    if (open.length < 2) return singles;
    return [
      ...singles.map((lever): Lever => ({ ...lever, narrow: true })),
      longer(open, `on each day from ${open.at(-1)!.date} to ${open[0]!.date}`),
    ];
  });
}

function withHours(
  settings: LineSettings,
  machine: string,
  hours: { date: string; maxRunTime: number }[],
): LineSettings {
  const laidOver = <Entry extends { date: string }>(calendar: Entry[] = []): (Entry | (typeof hours)[number])[] => {
    const entries = new Map<string, Entry | (typeof hours)[number]>(calendar.map((entry) => [entry.date, entry]));
    for (const day of hours) entries.set(day.date, { ...entries.get(day.date), ...day });
    return [...entries.values()];
  };
  if (machine === '') return { ...settings, calendar: laidOver(settings.calendar) };
  const { machines = [] } = settings;
  const all = machines.some(({ id }) => id === machine) ? machines : [...machines, { id: machine }];
  return {
    ...settings,
    machines: all.map((one) => (one.id === machine ? { ...one, calendar: laidOver(one.calendar) } : one)),
  };
}

/** What is made with the missing product has to go somewhere, and what is made early has to be kept. */
function roomLevers({ settings, posed: { problem }, plan, productId, date }: Shortfall): Lever[] {
  const makers = problem.batches?.map(({ rates }) => Object.values(rates)) ?? [
    problem.products.map(({ rate = 0 }) => rate),
  ];
  const fastest = Math.max(...makers.map((rates) => rates.reduce((sum, rate) => sum + rate, 0)));
  const hours = problem.days.reduce((sum, day) => sum + (day.date <= date ? day.maxRunTime : 0), 0);
  const mostRoom = (limit: number): number => Math.floor(Math.min(LIMITS.quantity - limit, fastest * hours));
  const full = plan.days
    .filter((day) => day.date <= date)
    .reverse()
    .flatMap(({ limitedBy }) => limitedBy.flatMap((reason) => reason.productId ?? []));
  const ids = [...new Set([...full, productId])];
  const owners = settings.products.filter(({ id }) => ids.includes(id));

  return (['stockLimit', 'outletLimit'] as const).flatMap((field) => {
    const room = field === 'stockLimit' ? 'stock' : 'outlet room';
    const shared = settings[field];
    const ofProducts = (some: typeof owners, whom: string): Lever => ({
      most: mostRoom(Math.max(...some.map((product) => product[field]))),
      pull: (setup, steps) => {
        const products = setup.settings.products.map((product) =>
          some.some(({ id }) => id === product.id)
            ? { ...product, [field]: roundQuantity(product[field] + steps) }
            : product,
        );
        return { ...setup, settings: { ...setup.settings, products } };
      },
      describe: (steps) => `allow ${grouped(steps)} more ${room} for ${whom}`,
    });
    const ofAll = (limit: number): Lever => ({
      most: mostRoom(limit),
      pull: (setup, steps) => ({ ...setup, settings: { ...setup.settings, [field]: roundQuantity(limit + steps) } }),
      describe: (steps) => `allow ${grouped(steps)} more ${room} for all products together`,
    });
    const singles = ids.slice(0, PRODUCTS_TRIED).map((id) =>
      ofProducts(
        owners.filter((product) => product.id === id),
        quoted(id),
      ),
    );
    return [
      ...(shared == null ? [] : [ofAll(shared)]),
      ...(settings.products.length > 1
        ? [
            ...singles.map((lever): Lever => ({ ...lever, narrow: true })),
            ofProducts(settings.products, 'each product'),
          ]
        : singles),
    ];
  });
}

function priorityLevers({ settings, productId }: Shortfall): Lever[] {
  const value = settings.products.find(({ id }) => id === productId)!.value ?? 1;
  const demandFirst: Lever = {
    most: objectiveOf(settings) === 'run-time' ? 1 : 0,
    pull: (setup) => ({ ...setup, settings: { ...setup.settings, objective: 'demand' } }),
    describe: () => 'put deliveries before run time',
  };
  const dearer: Lever = {
    most: settings.batches ? Math.min(MOST_TIMES_THE_VALUE, Math.floor(LIMITS.quantity / value)) - 1 : 0,
    trades: true,
    pull: (setup, steps) => {
      const products = setup.settings.products.map((product) =>
        product.id === productId ? { ...product, value: value * (steps + 1) } : product,
      );
      return { ...setup, settings: { ...setup.settings, products } };
    },
    describe: (steps) => `make ${quoted(productId)} count ${steps + 1} times as much`,
  };
  return [demandFirst, dearer];
}
