import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import type { Plan } from '../../model/plan.schema';
import type { ShopProblem } from '../../model/shop.schema';
import { ProductIds } from '../line/product-ids';
import type { LineSettings } from '../line/settings.schema';
import { linePlan, poseProblem, type LineFacts } from '../posing/pose-problem';
import { leversFor, type Lever, type Setup, type Shortfall } from './levers';

const CURES_LISTED = 5;
/** No trial may take more than this share of the time, since finding a cure takes dozens. */
const SHARE_OF_A_SOLVE = 1 / 25;
/** The first gets more: the cause is read from its plan, which should be as good as the published one. */
const SHARE_OF_THE_FIRST = 1 / 2;
/** A change is small enough once a smaller one by this share is known not to do. */
const PRECISION = 0.02;

export interface Remedy {
  message: string;
  whatIf: { settings?: Partial<LineSettings>; pins?: Record<string, null> };
  shortLeft: number;
  deliveredGain: number;
}

export interface Diagnosis {
  productId: string;
  date: string;
  quantity: number;
  cause: { code: string; message: string };
  cures: Remedy[];
  verdict: string;
}

export interface CureOptions {
  solve: (problem: ShopProblem, timeLimitSeconds: number) => Promise<Plan>;
  timeLimitSeconds: number;
}

type Pull = [lever: Lever, steps: number];

interface Trial extends Pick<Remedy, 'shortLeft' | 'deliveredGain'> {
  pulls: Pull[];
  setup: Setup;
}

/** Why a product is short on a date, and the smallest changes that would cure it. The line must have something to plan. */
export async function cureShortage(
  facts: LineFacts,
  asked: { productId: string; date: string },
  options: CureOptions,
): Promise<Diagnosis> {
  const deadline = performance.now() + options.timeLimitSeconds * 1000;
  const [{ settings }, { date }, posed] = [facts, asked, poseProblem(facts)!];
  const ids = new ProductIds(settings.products);
  const productId = ids.of(asked.productId);
  const { days } = posed.problem;
  if (!ids.knows(productId)) throw InputError.at('productId', `${quoted(productId)} is not one of the line's products`);
  if (!days.some((day) => day.date === date))
    throw InputError.at('date', `is not in the plan, which covers ${days[0]!.date} to ${days.at(-1)!.date}`);

  const solve = (problem: ShopProblem): Promise<Plan> =>
    options.solve(problem, options.timeLimitSeconds * SHARE_OF_A_SOLVE);
  const first = await options.solve(posed.problem, options.timeLimitSeconds * SHARE_OF_THE_FIRST);
  const shortfall = { settings, posed, plan: linePlan(posed, first), productId, date };
  const quantity = shortOf(shortfall.plan, shortfall);
  if (quantity === 0) {
    const message = `Nothing of ${quoted(productId)} is short on ${date}`;
    return { productId, date, quantity, cause: { code: 'none', message }, cures: [], verdict: `${message}.` };
  }

  const search = new CureSearch(facts, shortfall, quantity, solve, deadline);
  const cures = (await search.run(leversFor(shortfall)))
    .sort((one, other) => one.shortLeft - other.shortLeft || one.pulls.length - other.pulls.length)
    .slice(0, CURES_LISTED)
    .map((trial) => remedyOf(trial, settings));
  return { productId, date, quantity, cause: causeOf(shortfall), cures, verdict: verdictOf(cures, search.complete) };
}

class CureSearch {
  complete = true;

  constructor(
    private readonly facts: LineFacts,
    private readonly shortfall: Shortfall,
    private readonly quantity: number,
    private readonly solve: (problem: ShopProblem) => Promise<Plan>,
    private readonly deadline: number,
  ) {}

  /** First each lever as far as it goes, then all together if none cures alone; then each is eased back. */
  async run(levers: Lever[]): Promise<Trial[]> {
    const helpful: Trial[] = [];
    for (const lever of levers) helpful.push(...(await this.helpOf([[lever, lever.most]])));
    const wide = levers.filter(({ narrow, trades }) => !narrow && !trades);
    if (wide.length > 1 && !helpful.some(({ shortLeft }) => shortLeft === 0)) {
      const together = await this.helpOf(wide.map((lever) => [lever, lever.most]));
      helpful.push(...together.filter(({ shortLeft }) => helpful.every((single) => shortLeft < single.shortLeft)));
    }
    const eased: Trial[] = [];
    for (const trial of helpful.sort((one, other) => one.shortLeft - other.shortLeft).slice(0, CURES_LISTED))
      eased.push(await this.ease(trial));
    return eased;
  }

  private async ease(found: Trial): Promise<Trial> {
    let best = found;
    const doesAsWell = async (lever: Lever, steps: number): Promise<boolean> => {
      const pulls = best.pulls
        .map((pull): Pull => (pull[0] === lever ? [lever, steps] : pull))
        .filter((pull) => pull[1] > 0);
      const [trial] = pulls.length > 0 ? await this.helpOf(pulls) : [];
      if (!trial || trial.shortLeft > found.shortLeft) return false;
      best = trial;
      return true;
    };
    // The last levers are the least likely, so they are the first to be let go.
    for (const [lever] of found.pulls.toReversed()) await doesAsWell(lever, 0);
    for (const [lever, steps] of best.pulls) {
      let [tooFew, enough] = [0, steps];
      while (this.complete && enough - tooFew > Math.max(1, enough * PRECISION)) {
        // The geometric mean, since the most that a lever can give is often thousands of times what is needed.
        const middle = Math.max(tooFew + 1, Math.floor(Math.sqrt(Math.max(1, tooFew) * enough)));
        if (await doesAsWell(lever, middle)) enough = middle;
        else tooFew = middle;
      }
    }
    return best;
  }

  /** The trial, if there was time for it and it helps. */
  private async helpOf(pulls: Pull[]): Promise<Trial[]> {
    if (!(this.complete &&= performance.now() < this.deadline)) return [];
    const { facts, shortfall } = this;
    const setup = pulls.reduce<Setup>((sofar, [lever, steps]) => lever.pull(sofar, steps), {
      settings: facts.settings,
      freed: [],
    });
    const pins = facts.pins.filter(({ date }) => !setup.freed.includes(date));
    const planned = facts.planned.map((day) => (setup.freed.includes(day.date) ? { ...day, thawed: true } : day));
    const plan = await this.solve(poseProblem({ ...facts, settings: setup.settings, pins, planned })!.problem);

    const shortLeft = shortOf(plan, shortfall);
    const deliveredGain = roundQuantity(plan.totalDelivered - shortfall.plan.totalDelivered);
    // Among equally good plans a shortage can move to another day or product, which cures nothing.
    const gains =
      deliveredGain > 0 ||
      (plan.totalCost ?? 0) < (shortfall.plan.totalCost ?? 0) ||
      pulls.some(([lever]) => lever.trades);
    return shortLeft < this.quantity && gains ? [{ pulls, setup, shortLeft, deliveredGain }] : [];
  }
}

function shortOf({ days }: Plan, { productId, date }: Pick<Shortfall, 'productId' | 'date'>): number {
  const { unmet, backlog = 0 } = days.find((day) => day.date === date)!.products.find(({ id }) => id === productId)!;
  return roundQuantity(unmet + backlog);
}

/** An order that waits has its cause on its own day. With one batch, the cause is what stops the day running longer. */
function causeOf({ plan, productId, date }: Shortfall): Diagnosis['cause'] {
  const days = plan.days.filter((day) => day.date <= date);
  const named = days
    .flatMap(({ shortages = [] }) => shortages)
    .findLast((shortage) => shortage.productId === productId);
  const reasons = named ? [named] : days.at(-1)!.limitedBy;
  return { code: reasons[0]?.code ?? 'unproven', message: reasons.map(({ message }) => message).join('. ') };
}

function remedyOf({ pulls, setup, shortLeft, deliveredGain }: Trial, before: LineSettings): Remedy {
  const text = pulls.map(([lever, steps]) => lever.describe(steps)).join(', and ');
  const changed = Object.entries(setup.settings).filter(
    ([field, value]) => value !== before[field as keyof LineSettings],
  );
  return {
    message: text.charAt(0).toUpperCase() + text.slice(1),
    whatIf: {
      settings: changed.length > 0 ? Object.fromEntries(changed) : undefined,
      pins: setup.freed.length > 0 ? Object.fromEntries(setup.freed.map((date) => [date, null])) : undefined,
    },
    shortLeft,
    deliveredGain,
  };
}

function verdictOf([best]: Remedy[], complete: boolean): string {
  const late = complete ? '' : ' Time ran out before every change was tried, so there may be a better one.';
  if (best?.shortLeft === 0) return `It can be cured.${late}`;
  const none = complete ? 'No change of hours, limits or pins cures it' : 'No change that was tried cures it';
  const rest = best ? `: at best, ${grouped(best.shortLeft)} stays short` : '';
  return `${none}${rest}. Move the order to a later date, or bring the goods in from elsewhere.${late}`;
}
