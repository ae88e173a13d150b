import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { flagText, pageSchema, type Page } from '../../input/paging';
import { DEMAND_UPDATED, demandUpdateSchema } from '../../ledger/facts/update.schema';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { isJsonUpload, SHEET_TYPES, uploadedBytes } from '../../platform/http/upload';
import { demandOptionsSchema } from '../../spreadsheets/sheet-options.schema';
import { understoodSchema, type Understood } from '../../spreadsheets/understood.schema';
import { idempotencyHeaders } from '../lines/applied-events';
import { guardQuery, guardShape } from '../lines/guard.schema';
import { dateRangeQuery, lineDateParams, lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { RequestReader } from '../messages/request-reader';
import { SheetsService } from '../uploads/sheets.service';
import {
  demandPreviewSchema,
  demandReceiptSchema,
  postedUpdateSchema,
  postedUpdatesSchema,
  requestModeSchema,
  storedDemandSchema,
  type DemandPreview,
  type DemandReceipt,
  type StoredDemand,
} from './demand.schema';
import { DemandService, type PostedDemand } from './demand.service';

const ofAFile = { understood: understoodSchema.optional() };

const sendDemand = route({
  method: 'POST',
  path: '/v1/lines/:id/demand',
  summary: 'Store demand: one update, a list of them, or a CSV or xlsx file',
  role: 'publisher',
  params: lineParams,
  // Strict, because a mistyped dryRun must not store anything.
  query: z.strictObject({
    mode: requestModeSchema.optional(),
    ...demandOptionsSchema.shape,
    dryRun: flagText.describe('Stores nothing, and answers 200 with what would change.'),
    ...guardShape,
  }),
  headers: idempotencyHeaders,
  rawBody: [z.union([postedUpdateSchema, postedUpdatesSchema]), ...SHEET_TYPES],
  responses: { 200: demandPreviewSchema.extend(ofAFile), 202: demandReceiptSchema.extend(ofAFile) },
});

const listDemand = route({
  method: 'GET',
  path: '/v1/lines/:id/demand',
  summary: 'Stored demand, by date',
  role: 'viewer',
  params: lineParams,
  query: dateRangeQuery,
  responses: { 200: pageSchema(storedDemandSchema) },
});

const forgetDemand = route({
  method: 'DELETE',
  path: '/v1/lines/:id/demand/:date',
  summary: "Forget a date's demand and its revision, as if it had never been sent",
  role: 'publisher',
  params: lineDateParams,
  query: guardQuery,
  responses: { 204: null },
});

@Controller()
export class DemandController {
  constructor(
    private readonly demand: DemandService,
    private readonly reader: RequestReader,
    private readonly sheets: SheetsService,
  ) {}

  @Route(sendDemand)
  async sendDemand(
    @Input() input: InputOf<typeof sendDemand>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<(DemandPreview | DemandReceipt) & { understood?: Understood }> {
    const { params, query } = input;
    const { understood, ...posted } = await this.read(input);
    if (query.dryRun) return { ...(await this.demand.preview(params.id, posted)), understood };
    const receipt = await this.demand.post(params.id, posted, query);
    reply.status(202);
    return { ...receipt, understood };
  }

  @Route(listDemand)
  listDemand(@Input() { params, query }: InputOf<typeof listDemand>): Promise<Page<StoredDemand>> {
    return this.demand.list(params.id, query);
  }

  @Route(forgetDemand)
  forgetDemand(@Input() { params, query, request }: InputOf<typeof forgetDemand>): Promise<void> {
    return this.demand.forget(params.id, params.date, query, requestOrigin(request));
  }

  private async read(input: InputOf<typeof sendDemand>): Promise<PostedDemand & { understood?: Understood }> {
    const {
      params: { id: lineId },
      query,
      request,
    } = input;
    const { dryRun, ifChangeCount, mode: asked, ...options } = query;
    const [snapshot, mode] = asked === 'snapshot' ? [true, undefined] : [false, asked];
    const type = request.headers['content-type'];
    const bytes = await uploadedBytes(input.bytes, type);
    // The media type alone: a form's random boundary may spell "json" or "csv".
    if (isJsonUpload(bytes, type?.split(';')[0])) {
      const kind = { type: DEMAND_UPDATED, schema: demandUpdateSchema };
      return { ...this.reader.read(kind, { lineId, bytes, request, mode }), snapshot };
    }
    const origin = requestOrigin(request);
    const { days, understood } = await this.sheets.readDemand(lineId, bytes, options);
    const records = days.map((day) => ({ lineId, ...day, mode: mode ?? 'merge' }));
    return { records, origin, notes: [], snapshot, understood };
  }
}
