import type { DateRangeQuery } from './line.schema';

interface DateRangeArguments {
  where: { lineId: string; date: { gte?: string; lte?: string; gt?: string; lt?: string } };
  orderBy: { date: 'asc' | 'desc' };
  take: number;
}

/** Prisma's arguments for one page, and one row more, of a table that is keyed by line and date. */
export function dateRange(
  lineId: string,
  { from, to, limit, cursor }: DateRangeQuery,
  order: 'asc' | 'desc' = 'asc',
): DateRangeArguments {
  return {
    where: { lineId, date: { gte: from, lte: to, [order === 'asc' ? 'gt' : 'lt']: cursor } },
    orderBy: { date: order },
    take: limit + 1,
  };
}
