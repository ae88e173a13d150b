import { Injectable } from '@nestjs/common';
import { LIMITS } from '../../input/limits';
import { pageOf, type Page } from '../../input/paging';
import { totalOf } from '../../input/quantities';
import { dateRange } from '../lines/date-range';
import { readLine } from '../lines/line-state';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import type { DayBasis } from '../../ledger/past/day-basis';
import type { ActualFlows, DayOutcome } from '../../ledger/past/live-day';
import type { PastDay, PastDaysQuery } from './past-day.schema';

// A page of a very large line is cut shorter than asked, to keep it in memory.
const PRODUCT_DAYS_IN_A_PAGE = LIMITS.productDays / 5;

@Injectable()
export class PastDaysService {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async list(lineId: string, query: PastDaysQuery): Promise<Page<PastDay>> {
    const { settings } = await readLine(this.database.prisma, lineId, this.clock.now());
    const limit = Math.min(query.limit, Math.ceil(PRODUCT_DAYS_IN_A_PAGE / settings.products.length));
    const rows = await this.database.prisma.pastDay.findMany({
      ...dateRange(lineId, { ...query, limit }, 'desc'),
      omit: { position: true },
    });
    return pageOf(
      rows,
      limit,
      ({ date }) => date,
      ({ date, basis, outcome }) =>
        pastDay(date, JSON.parse(basis) as DayBasis, JSON.parse(outcome) as DayOutcome, query.brief),
    );
  }
}

function pastDay(date: string, basis: DayBasis, outcome: DayOutcome, brief: boolean): PastDay {
  const products = basis.products.map(({ id, planned }, index) => {
    const { counted, ...actual } = outcome.products[index]!;
    return { id, counted, planned, actual };
  });
  return {
    date,
    closed: outcome.closed,
    version: basis.planned?.version ?? null,
    runTimeReported: outcome.runTimeReported,
    planned: basis.planned && {
      runTime: basis.planned.runTime,
      runs: basis.planned.runs,
      ...totals(products.flatMap(({ planned }) => planned ?? [])),
    },
    actual: { runTime: outcome.runTime, runs: outcome.runs, ...totals(outcome.products) },
    products: brief ? undefined : products,
  };
}

function totals(rows: ActualFlows[]): ActualFlows {
  const extras = rows.map(({ received = 0, late = 0, backlog = 0 }) => ({ received, late, backlog }));
  return {
    received: totalOf(extras, 'received') || undefined,
    late: totalOf(extras, 'late') || undefined,
    backlog: totalOf(extras, 'backlog') || undefined,
    produced: totalOf(rows, 'produced'),
    delivered: totalOf(rows, 'delivered'),
    unmet: totalOf(rows, 'unmet'),
    toOutlets: totalOf(rows, 'toOutlets'),
    stock: totalOf(rows, 'stock'),
  };
}
