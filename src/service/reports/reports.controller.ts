import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { pageSchema, type Page } from '../../input/paging';
import { idempotencyHeaders } from '../lines/applied-events';
import { refuseOtherLine } from '../lines/line-state';
import { dateRangeQuery, lineDateParams, lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { dayReportSchema, postedReportSchema, type DayReport } from '../../ledger/facts/report.schema';
import { ReportsService } from './reports.service';

const closeDay = route({
  method: 'POST',
  path: '/v1/lines/:id/closed-days',
  summary: 'Close a day, or correct its report by sending it again',
  role: 'publisher',
  params: lineParams,
  headers: idempotencyHeaders,
  body: postedReportSchema,
  responses: { 202: z.object({ duplicate: z.boolean() }) },
});

const listReports = route({
  method: 'GET',
  path: '/v1/lines/:id/closed-days',
  summary: 'The reports, by date',
  role: 'viewer',
  params: lineParams,
  query: dateRangeQuery,
  responses: { 200: pageSchema(dayReportSchema) },
});

const withdrawReport = route({
  method: 'DELETE',
  path: '/v1/lines/:id/closed-days/:date',
  summary: 'Withdraw a report',
  role: 'publisher',
  params: lineDateParams,
  responses: { 204: null },
});

@Controller()
export class ReportsController {
  constructor(private readonly reports: ReportsService) {}

  @Route(closeDay)
  closeDay(@Input() { params, body, request }: InputOf<typeof closeDay>): Promise<{ duplicate: boolean }> {
    refuseOtherLine(body.lineId, params.id, 'lineId');
    return this.reports.post({ lineId: params.id, ...body }, requestOrigin(request));
  }

  @Route(listReports)
  listReports(@Input() { params, query }: InputOf<typeof listReports>): Promise<Page<DayReport>> {
    return this.reports.list(params.id, query);
  }

  @Route(withdrawReport)
  withdrawReport(@Input() { params, request }: InputOf<typeof withdrawReport>): Promise<void> {
    return this.reports.withdraw(params.id, params.date, requestOrigin(request));
  }
}
