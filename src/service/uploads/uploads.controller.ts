import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { productSchema } from '../../model/problem.schema';
import { batchSchema, shopProductSchema } from '../../model/shop.schema';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { SHEET_TYPES, uploadedBytes } from '../../platform/http/upload';
import type { BatchesSheet } from '../../spreadsheets/line/batches-file';
import type { ProductsSheet } from '../../spreadsheets/line/products-file';
import { demandOptionsSchema, sheetOptionsSchema } from '../../spreadsheets/sheet-options.schema';
import { sheetColumnsSchema, understoodSchema, type Understood } from '../../spreadsheets/understood.schema';
import { lineParams } from '../lines/line.schema';
import { SheetsService } from './sheets.service';
import { uploadChoicesSchema, type UploadChoices } from './upload-choices.schema';
import { UploadChoicesService } from './upload-choices.service';

const productRowSchema = shopProductSchema
  .omit({ backlog: true })
  .partial({ outletLimit: true, stockLimit: true })
  .meta({ id: 'ProductRow' });

const readProducts = route({
  method: 'POST',
  path: '/v1/products/read',
  summary: "Read a line's products from a CSV or xlsx file; stores nothing",
  role: 'viewer',
  query: sheetOptionsSchema.extend({
    requires: z
      .enum(['all', 'limits', 'none'])
      .optional()
      .describe('The columns that it must have. all, the default: rate and limits. limits: for a line with batches.'),
  }),
  rawBody: SHEET_TYPES,
  // By default each row is a whole product, as the first form says.
  responses: { 200: sheetColumnsSchema.extend({ products: z.array(z.union([productSchema, productRowSchema])) }) },
});

const readBatches = route({
  method: 'POST',
  path: '/v1/batches/read',
  summary: "Read a line's batches from a CSV or xlsx table of rates by batch and product; stores nothing",
  role: 'viewer',
  query: sheetOptionsSchema.pick({ sheet: true, decimal: true }),
  rawBody: SHEET_TYPES,
  responses: { 200: sheetColumnsSchema.extend({ batches: z.array(batchSchema) }) },
});

const readDemand = route({
  method: 'POST',
  path: '/v1/demand/read',
  summary: 'Tell what a CSV or xlsx file of demand holds, for no line; stores nothing',
  role: 'viewer',
  query: z.strictObject(demandOptionsSchema.shape),
  rawBody: SHEET_TYPES,
  responses: { 200: z.object({ understood: understoodSchema }) },
});

const getChoices = route({
  method: 'GET',
  path: '/v1/lines/:id/upload-choices',
  summary: "How the dashboard last read a file of the line's demand",
  role: 'viewer',
  params: lineParams,
  responses: { 200: uploadChoicesSchema },
});

const putChoices = route({
  method: 'PUT',
  path: '/v1/lines/:id/upload-choices',
  summary: "Set the choices that the dashboard's next upload starts with",
  role: 'publisher',
  params: lineParams,
  body: uploadChoicesSchema,
  responses: { 200: uploadChoicesSchema },
});

@Controller()
export class UploadsController {
  constructor(
    private readonly sheets: SheetsService,
    private readonly choices: UploadChoicesService,
  ) {}

  @Route(readProducts)
  async readProducts(@Input() { query, bytes, request }: InputOf<typeof readProducts>): Promise<ProductsSheet> {
    return this.sheets.readProducts(await uploadedBytes(bytes, request.headers['content-type']), query);
  }

  @Route(readBatches)
  async readBatches(@Input() { query, bytes, request }: InputOf<typeof readBatches>): Promise<BatchesSheet> {
    return this.sheets.readBatches(await uploadedBytes(bytes, request.headers['content-type']), query);
  }

  @Route(readDemand)
  async readDemand(
    @Input() { query, bytes, request }: InputOf<typeof readDemand>,
  ): Promise<{ understood: Understood }> {
    return {
      understood: await this.sheets.understand(await uploadedBytes(bytes, request.headers['content-type']), query),
    };
  }

  @Route(getChoices)
  getChoices(@Input() { params }: InputOf<typeof getChoices>): Promise<UploadChoices> {
    return this.choices.get(params.id);
  }

  @Route(putChoices)
  async putChoices(@Input() { params, body }: InputOf<typeof putChoices>): Promise<UploadChoices> {
    await this.choices.put(params.id, body);
    return body;
  }
}
