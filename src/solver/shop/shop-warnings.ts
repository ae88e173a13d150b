import { grouped } from '../../input/limits';
import { fromThousandths, roundQuantity, toThousandths } from '../../input/quantities';
import type { Warning } from '../../model/plan.schema';
import { batchesOf } from '../../model/shop';
import { sum } from '../model/model';
import { aboutProducts, overfullStock, roundedRates } from '../warnings';
import { dayName } from '../wording';
import type { Pinned } from './pins';
import type { ReadShop } from './read-shop';
import { timeOf } from './timetable';

export function shopWarnings(read: ReadShop, pinned: Pinned): Warning[] {
  const { problem, shop } = read;
  const rates = batchesOf(problem).flatMap((batch) => Object.entries(batch.rates).map(([id, rate]) => ({ id, rate })));
  const unreachable = problem.products.filter(({ safetyStock = 0, stockLimit }) => safetyStock > stockLimit);
  return [
    ...roundedRates(rates),
    ...overfullStock(problem, fromThousandths(sum(shop.openingStock) * shop.step)),
    ...overfullReceipts(read),
    ...aboutProducts('safety-stock-over-limit', unreachable, 'have a safety stock above their stock limit', (each) => {
      const [safety, limit] = [each.safetyStock!, each.stockLimit].map((quantity) => grouped(roundQuantity(quantity)));
      return `The safety stock of ${each.id}, ${safety}, is above its stock limit of ${limit}`;
    }),
    ...reducedPins(read, pinned),
  ];
}

function overfullReceipts({ problem, shop }: ReadShop): Warning[] {
  const over = problem.products.flatMap(({ id, stockLimit }, product) => {
    const isOver = (cell: number): boolean =>
      shop.received[cell]! > 0 && shop.stockLimit[cell]! * shop.step > toThousandths(stockLimit);
    const day = problem.days.find((_, day) => isOver(product * shop.days + day));
    return day ? [{ id, date: day.date }] : [];
  });
  return aboutProducts('receipts-over-limit', over, 'receive more than their stock limits hold', ({ id, date }) => {
    return `With what it receives on ${dayName(date)}, ${id} is above its stock limit even if nothing runs`;
  });
}

function reducedPins({ problem, shop, pinsByDay }: ReadShop, { pins, inDoubt }: Pinned): Warning[] {
  return problem.days.flatMap(({ date }, day) => {
    const reduced = pinsByDay[day]!.flatMap(({ batch, time }) => {
      const kept = timeOf(pins[shop.batches[batch]!.machine * shop.days + day]!, batch);
      return kept < time ? [{ id: problem.batches?.[batch]!.id, time, kept }] : [];
    });
    if (reduced.length === 0) return [];
    const [{ id, time, kept }, more] = [reduced[0]!, reduced.length - 1];
    const why = inDoubt.has(day) ? 'could not be shown to fit' : 'does not fit';
    const pin = `The pin of ${grouped(time)}${id === undefined ? '' : ` for ${id}`} on ${dayName(date)}`;
    const others = more ? `, and ${more} more of the day's runs ${more > 1 ? 'are' : 'is'} reduced` : '';
    return [
      {
        code: 'pin-reduced',
        message: `${pin} ${why}: ${id === undefined ? 'the day' : 'it'} runs ${grouped(kept)}${others}`,
        date,
      },
    ];
  });
}
