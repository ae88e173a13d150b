import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { productsSchema, type Product } from '../../model/problem.schema';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { SHEET_TYPES, uploadedBytes } from '../../platform/http/upload';
import { sheetOptionsSchema } from '../../spreadsheets/sheet-options.schema';
import { lineParams } from '../lines/line.schema';
import { SheetsService } from './sheets.service';
import { uploadChoicesSchema, type UploadChoices } from './upload-choices.schema';
import { UploadChoicesService } from './upload-choices.service';

const readProducts = route({
  method: 'POST',
  path: '/v1/products/read',
  summary: "Read a line's products from a CSV or xlsx file; stores nothing",
  role: 'viewer',
  query: sheetOptionsSchema,
  rawBody: SHEET_TYPES,
  responses: { 200: z.object({ products: productsSchema }) },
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
  async readProducts(
    @Input() { query, bytes, request }: InputOf<typeof readProducts>,
  ): Promise<{ products: Product[] }> {
    const upload = await uploadedBytes(bytes, request.headers['content-type']);
    return { products: await this.sheets.readProducts(upload, query) };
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
