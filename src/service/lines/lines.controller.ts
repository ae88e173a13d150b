import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { isPlainObject } from '../../input/fields';
import { readJson } from '../../input/json';
import { pageSchema, type Page } from '../../input/paging';
import { parseInput } from '../../input/parse';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { lineSettingsSchema, type LineSettings } from '../../ledger/line/settings.schema';
import { ArchiveService } from './archive.service';
import { guardQuery } from './guard.schema';
import { refuseOtherLine } from './line-state';
import {
  lineParams,
  lineSchema,
  linesQuery,
  lineStatusSchema,
  listedLineSchema,
  removalQuery,
  type Line,
  type LineStatus,
  type ListedLine,
} from './line.schema';
import { requestOrigin } from './origin';
import { SettingsService } from './settings.service';
import { StatusService } from './status.service';

const listLines = route({
  method: 'GET',
  path: '/v1/lines',
  summary: 'The lines, each with its settings and status',
  role: 'viewer',
  query: linesQuery,
  responses: { 200: pageSchema(listedLineSchema) },
});

const getLine = route({
  method: 'GET',
  path: '/v1/lines/:id',
  summary: "A line's settings, with an ETag",
  role: 'viewer',
  params: lineParams,
  responses: { 200: lineSchema },
});

const putLine = route({
  method: 'PUT',
  path: '/v1/lines/:id',
  summary: 'Create a line, replace its settings, or bring it back from the archive',
  role: 'planner',
  params: lineParams,
  query: guardQuery,
  headers: z.object({
    'if-match': z.string().optional().describe('The ETag that was read. 412 if the settings have changed since.'),
    'if-none-match': z.string().optional().describe('* to create only. 412 if the line exists.'),
  }),
  rawBody: lineSettingsSchema,
  responses: { 200: lineSchema, 201: lineSchema },
});

const removeLine = route({
  method: 'DELETE',
  path: '/v1/lines/:id',
  summary: 'Archive a line, which keeps its history; or purge an archived one',
  role: 'planner',
  params: lineParams,
  query: removalQuery,
  responses: { 204: null },
});

const getStatus = route({
  method: 'GET',
  path: '/v1/lines/:id/status',
  summary: "A line's date, whether its plan is up to date, and the latest plan in brief",
  role: 'viewer',
  params: lineParams,
  responses: { 200: lineStatusSchema },
});

@Controller()
export class LinesController {
  constructor(
    private readonly settings: SettingsService,
    private readonly status: StatusService,
    private readonly archive: ArchiveService,
  ) {}

  @Route(listLines)
  listLines(@Input() { query }: InputOf<typeof listLines>): Promise<Page<ListedLine>> {
    return this.status.list(query);
  }

  @Route(getLine)
  async getLine(
    @Input() { params: { id } }: InputOf<typeof getLine>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Line> {
    const { settings, etag } = await this.settings.get(id);
    reply.header('etag', etag);
    return { id, ...settings };
  }

  @Route(putLine)
  async putLine(
    @Input() { params: { id }, query, headers, bytes, request }: InputOf<typeof putLine>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Line> {
    const sent = readSettings(id, bytes);
    const { created, settings, etag } = await this.settings.put(
      id,
      sent,
      { ...headers, ...query },
      requestOrigin(request),
    );
    reply.status(created ? 201 : 200).header('etag', etag);
    return { id, ...settings };
  }

  @Route(removeLine)
  removeLine(@Input() { params: { id }, query, request }: InputOf<typeof removeLine>): Promise<void> {
    const origin = requestOrigin(request);
    return query.purge ? this.archive.purge(id, query, origin) : this.archive.archive(id, query, origin);
  }

  @Route(getStatus)
  getStatus(@Input() { params }: InputOf<typeof getStatus>): Promise<LineStatus> {
    return this.status.get(params.id);
  }
}

/** What GET gave can be sent back as it is, id and all. */
function readSettings(id: string, bytes: Buffer): LineSettings {
  const body = readJson(bytes);
  if (isPlainObject(body)) {
    refuseOtherLine(body.id, id, 'id');
    delete body.id;
  }
  return parseInput(lineSettingsSchema, body);
}
