import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { pageSchema, type Page } from '../../input/paging';
import { lineParams } from '../lines/line.schema';
import { SettingsService } from '../lines/settings.service';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { JSON_TYPE } from '../../platform/http/stored-json';
import { CSV_TYPE, XLSX_TYPE } from '../../platform/http/upload';
import { taskModule } from '../../platform/threads/thread-pool';
import { FILE_SECONDS, Threads } from '../../platform/threads/threads';
import { problemSchema } from '../../model/problem.schema';
import { shopProblemSchema } from '../../model/shop.schema';
import { COLUMNS_OF_A_DIFF, HistoryService } from './history.service';
import { diffQuery, planDiffSchema, type PlanDiff } from './plan-diff.schema';
import {
  downloadQuery,
  historyQuery,
  listedVersionSchema,
  planVersionSchema,
  versionParams,
  type ListedVersion,
} from './plan-version.schema';
import type * as PlanTasks from './plans.worker';

const planTasks = taskModule<typeof PlanTasks>('service/plans/plans.worker.js');

const listVersions = route({
  method: 'GET',
  path: '/v1/lines/:id/plans',
  summary: 'Versions of the plan, newest first, without their days',
  role: 'viewer',
  params: lineParams,
  query: historyQuery,
  responses: { 200: pageSchema(listedVersionSchema) },
});

const getVersion = route({
  method: 'GET',
  path: '/v1/lines/:id/plans/:version',
  summary: 'One version, or the latest, as JSON or as a download',
  role: 'viewer',
  params: versionParams,
  query: downloadQuery,
  responses: { 200: [planVersionSchema, CSV_TYPE, XLSX_TYPE] },
});

const getProblem = route({
  method: 'GET',
  path: '/v1/lines/:id/plans/:version/problem',
  summary: 'The exact problem that a version solved',
  role: 'viewer',
  params: versionParams,
  responses: { 200: z.union([problemSchema, shopProblemSchema]) },
});

const getDiff = route({
  method: 'GET',
  path: '/v1/lines/:id/plans/:version/diff',
  summary: 'What changed in the inputs and in the plan between two versions',
  role: 'viewer',
  params: versionParams,
  query: diffQuery,
  responses: { 200: planDiffSchema },
});

@Controller()
export class PlansController {
  constructor(
    private readonly history: HistoryService,
    private readonly settings: SettingsService,
    private readonly threads: Threads,
  ) {}

  @Route(listVersions)
  listVersions(@Input() { params, query }: InputOf<typeof listVersions>): Promise<Page<ListedVersion>> {
    return this.history.list(params.id, query);
  }

  @Route(getVersion)
  async getVersion(
    @Input() { params: { id, version }, query: { format } }: InputOf<typeof getVersion>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string | Buffer> {
    if (format === 'json') {
      const json = await this.history.version(id, version);
      reply.type(JSON_TYPE);
      return json;
    }
    const { plan, version: number } = await this.history.read(id, version, { plan: true, version: true });
    const { name = id, timeUnit } = (await this.settings.get(id)).settings;
    const task = { plan, format, name, timeUnit, version: number };
    const bytes = await this.threads.files.run(planTasks, 'download', task, FILE_SECONDS);
    // Named by the line's id, whose characters are all safe in a header. Its name may hold any.
    reply.type(format === 'csv' ? `${CSV_TYPE}; charset=utf-8` : XLSX_TYPE);
    reply.header('content-disposition', `attachment; filename="${id}-plan-${number}.${format}"`);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  @Route(getProblem)
  async getProblem(
    @Input() { params }: InputOf<typeof getProblem>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const { problem } = await this.history.read(params.id, params.version, { problem: true });
    reply.type(JSON_TYPE);
    return problem;
  }

  @Route(getDiff)
  async getDiff(
    @Input() { params, query }: InputOf<typeof getDiff>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<PlanDiff> {
    const after = await this.history.read(params.id, params.version, { ...COLUMNS_OF_A_DIFF, version: true });
    const from = query.from ?? (await this.history.versionBefore(params.id, after.version));
    const before = from === undefined ? undefined : await this.history.read(params.id, from, COLUMNS_OF_A_DIFF);
    // After a gap in the numbers, the caller cannot tell which version was the one before.
    if (from !== undefined) reply.header('content-location', `../${after.version}/diff?from=${from}`);
    return this.threads.files.run(planTasks, 'diff', { before, after }, FILE_SECONDS);
  }
}
