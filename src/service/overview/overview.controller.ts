import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Clock } from '../../platform/clock';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { CSV_TYPE } from '../../platform/http/upload';
import { LineBriefs } from './line-briefs';
import { linesFor, totalsOf } from './overview';
import { overviewCsv } from './overview-csv';
import { overviewQuery, overviewSchema, type Overview } from './overview.schema';

const getOverview = route({
  method: 'GET',
  path: '/v1/overview',
  summary: "The plant's totals, and each line's first shortage and other concerns, the worst first",
  role: 'viewer',
  query: overviewQuery,
  responses: { 200: [overviewSchema, CSV_TYPE] },
});

@Controller()
export class OverviewController {
  constructor(
    private readonly briefs: LineBriefs,
    private readonly clock: Clock,
  ) {}

  @Route(getOverview)
  async getOverview(
    @Input() { query }: InputOf<typeof getOverview>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Overview | string> {
    const briefs = await this.briefs.all();
    const lines = linesFor(briefs, query, this.clock.now());
    if (query.format === 'csv') {
      reply.type(`${CSV_TYPE}; charset=utf-8`).header('content-disposition', 'attachment; filename="lines.csv"');
      return overviewCsv(lines);
    }
    const { cursor: start = 0, limit } = query;
    return {
      totals: totalsOf(lines),
      archivedCount: briefs.filter(({ archived }) => archived).length,
      items: lines.slice(start, start + limit),
      nextCursor: start + limit < lines.length ? String(start + limit) : null,
    };
  }
}
