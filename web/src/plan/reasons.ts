import {
  Clock,
  Hourglass,
  Package,
  Pin,
  Scale,
  Snowflake,
  Store,
  Truck,
  Warehouse,
  type LucideIcon,
} from 'lucide-react';
import type { Reason } from '../api/shapes';
import { inLocale } from '../ui/format';
import type { Day } from './digest';

export interface Hold {
  icon: LucideIcon;
  name: string;
}

const FROZEN: Hold = { icon: Snowflake, name: 'Frozen' };
const UNPROVEN: Hold = { icon: Hourglass, name: 'Longer may fit' };
const HOLDS: Record<Reason['code'], Hold | undefined> = {
  // A full bar needs no mark.
  'max-run-time': undefined,
  pin: { icon: Pin, name: 'Pinned' },
  'product-room': { icon: Package, name: 'Product full' },
  'outlet-limit': { icon: Store, name: 'Outlets full' },
  'stock-limit': { icon: Warehouse, name: 'Stock full' },
  deliveries: { icon: Truck, name: 'Deliveries first' },
  'time-limit': UNPROVEN,
  'min-run-time': { icon: Clock, name: 'Too short a run' },
  cost: { icon: Scale, name: 'Would cost more' },
  unproven: UNPROVEN,
};

/** The main thing that keeps a day from running longer, other than its time available. */
export function holdOn({ limitedBy, frozen, pinned, runTime, maxRunTime }: Day): Hold | undefined {
  if (pinned) return HOLDS.pin;
  if (frozen) return FROZEN;
  return runTime < maxRunTime && limitedBy[0] ? HOLDS[limitedBy[0].code] : undefined;
}

export function reasonInBrief(day: Day): string {
  const hold = holdOn(day);
  if (day.maxRunTime === 0) return 'The line does not run';
  if (hold === FROZEN) return 'Frozen as last planned';
  if (!hold) return day.runTime < day.maxRunTime ? 'Less than the time available' : 'All the time available';
  if (hold !== HOLDS['product-room']) return hold.name;
  const full = day.limitedBy.flatMap(({ code, productId }) => (code === 'product-room' && productId) || []);
  // The solver names only the first few, so their number is not known here.
  return `No room for more ${full[0]}${full.length > 1 ? ' and others' : ''}`;
}

export interface Told {
  icon: LucideIcon;
  text: string;
}

const FROZEN_REASON: Told = { icon: FROZEN.icon, text: 'The day is frozen: it keeps the run time last planned for it' };

export function told({ code, message, productId = '', batchId = '' }: Reason): Told {
  return { icon: HOLDS[code]?.icon ?? Clock, text: inLocale(message, [productId, batchId]) };
}

/** Each limit on a day, in the planner's words. The solver sees a frozen day as a pin. */
export function reasonsOf(day: Day): Told[] {
  return day.limitedBy.map((reason) =>
    reason.code === 'pin' && day.frozen && !day.pinned ? FROZEN_REASON : told(reason),
  );
}
