import { Controller } from '@nestjs/common';
import { pageSchema, type Page } from '../../input/paging';
import { idempotencyHeaders } from '../lines/applied-events';
import { guardQuery } from '../lines/guard.schema';
import { dateRangeQuery, lineDateParams, lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { DAY_CLOSED, dayReportSchema, postedReportSchema, type DayReport } from '../../ledger/facts/report.schema';
import { RequestReader } from '../messages/request-reader';
import { reportReceiptSchema, type ReportReceipt } from './report-receipt.schema';
import { ReportsService } from './reports.service';

const closeDay = route({
  method: 'POST',
  path: '/v1/lines/:id/closed-days',
  summary: 'Close a day, or correct its report by sending it again',
  role: 'publisher',
  params: lineParams,
  query: guardQuery,
  headers: idempotencyHeaders,
  rawBody: postedReportSchema,
  responses: { 202: reportReceiptSchema },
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
  query: guardQuery,
  responses: { 204: null },
});

@Controller()
export class ReportsController {
  constructor(
    private readonly reports: ReportsService,
    private readonly reader: RequestReader,
  ) {}

  @Route(closeDay)
  closeDay(
    @Input() { params: { id: lineId }, query, bytes, request }: InputOf<typeof closeDay>,
  ): Promise<ReportReceipt> {
    const posted = this.reader.read({ type: DAY_CLOSED, schema: dayReportSchema }, { lineId, bytes, request });
    return this.reports.post(lineId, posted, query);
  }

  @Route(listReports)
  listReports(@Input() { params, query }: InputOf<typeof listReports>): Promise<Page<DayReport>> {
    return this.reports.list(params.id, query);
  }

  @Route(withdrawReport)
  withdrawReport(@Input() { params, query, request }: InputOf<typeof withdrawReport>): Promise<void> {
    return this.reports.withdraw(params.id, params.date, query, requestOrigin(request));
  }
}
