import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { flagText, pageSchema, type Page } from '../../input/paging';
import { idempotencyHeaders } from '../lines/applied-events';
import { dateRangeQuery, lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { SettingsService } from '../lines/settings.service';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { isJsonUpload, SHEET_TYPES, uploadedBytes } from '../../platform/http/upload';
import { taskModule } from '../../platform/threads/thread-pool';
import { FILE_SECONDS, Threads } from '../../platform/threads/threads';
import { productsSchema, type Product } from '../../solver/problem.schema';
import { sheetOptionsSchema, type SheetOptions } from '../../spreadsheets/sheet-options.schema';
import { understoodSchema, type Understood } from '../../spreadsheets/understood.schema';
import {
  demandModeSchema,
  demandPreviewSchema,
  demandReceiptSchema,
  postedUpdateSchema,
  postedUpdatesSchema,
  storedDemandSchema,
  type DemandMode,
  type DemandUpdate,
  type DemandPreview,
  type DemandReceipt,
  type StoredDemand,
} from './demand.schema';
import { DemandService } from './demand.service';
import { readPostedUpdates } from './posted-updates';
import type * as SheetTasks from './sheets.worker';

const sheetTasks = taskModule<typeof SheetTasks>('service/demand/sheets.worker.js');
const ofAFile = { understood: understoodSchema.optional() };

const sendDemand = route({
  method: 'POST',
  path: '/v1/lines/:id/demand',
  summary: 'Store demand: one update, a list of them, or a CSV or xlsx file',
  role: 'publisher',
  params: lineParams,
  // Strict, because a mistyped dryRun must not store anything.
  query: z.strictObject({
    mode: demandModeSchema.optional().describe('Default: merge for a file, replace for JSON.'),
    ...sheetOptionsSchema.shape,
    dryRun: flagText.describe('Stores nothing, and answers 200 with what would change.'),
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

const readProducts = route({
  method: 'POST',
  path: '/v1/products/read',
  summary: "Read a line's products from a CSV or xlsx file; stores nothing",
  role: 'viewer',
  query: sheetOptionsSchema,
  rawBody: SHEET_TYPES,
  responses: { 200: z.object({ products: productsSchema }) },
});

@Controller()
export class DemandController {
  constructor(
    private readonly demand: DemandService,
    private readonly settings: SettingsService,
    private readonly threads: Threads,
  ) {}

  @Route(sendDemand)
  async sendDemand(
    @Input() { params: { id }, query, bytes, request }: InputOf<typeof sendDemand>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<(DemandPreview | DemandReceipt) & { understood?: Understood }> {
    const origin = requestOrigin(request);
    const { dryRun, mode, ...options } = query;
    const type = request.headers['content-type'];
    const upload = await uploadedBytes(bytes, type);
    // The media type alone: a form's random boundary may spell "json" or "csv".
    const { updates, understood } = isJsonUpload(upload, type?.split(';')[0])
      ? { updates: readPostedUpdates(id, upload, mode), understood: undefined }
      : await this.readSheet(id, upload, options, mode);

    if (dryRun) {
      const { timeZone } = (await this.settings.get(id)).settings;
      return { ...(await this.demand.preview(id, timeZone, updates, origin)), understood };
    }
    const receipt = await this.demand.post(id, updates, origin);
    reply.status(202);
    return { ...receipt, understood };
  }

  @Route(listDemand)
  listDemand(@Input() { params, query }: InputOf<typeof listDemand>): Promise<Page<StoredDemand>> {
    return this.demand.list(params.id, query);
  }

  @Route(readProducts)
  async readProducts(
    @Input() { query, bytes, request }: InputOf<typeof readProducts>,
  ): Promise<{ products: Product[] }> {
    const upload = await uploadedBytes(bytes, request.headers['content-type']);
    return {
      products: await this.threads.files.run(
        sheetTasks,
        'readProducts',
        { bytes: upload, options: query },
        FILE_SECONDS,
      ),
    };
  }

  private async readSheet(
    lineId: string,
    bytes: Buffer,
    options: SheetOptions,
    mode: DemandMode = 'merge',
  ): Promise<{ updates: DemandUpdate[]; understood: Understood }> {
    const knownProducts = (await this.settings.get(lineId)).settings.products.map(({ id }) => id);
    const { days, understood } = await this.threads.files.run(
      sheetTasks,
      'readDemand',
      { bytes, options: { ...options, knownProducts } },
      FILE_SECONDS,
    );
    return { updates: days.map((day) => ({ lineId, ...day, mode })), understood };
  }
}
