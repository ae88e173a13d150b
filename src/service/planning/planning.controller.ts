import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { secondsText } from '../../platform/config/settings';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { JSON_TYPE } from '../../platform/http/stored-json';
import { adviceSchema, type ShopAdvice } from '../../solver/advice.schema';
import { planSchema } from '../../model/plan.schema';
import { problemSchema } from '../../model/problem.schema';
import { shopProblemSchema } from '../../model/shop.schema';
import { shortageAdviceSchema, shortageShape, type ShortageAdvice } from './shortage.schema';
import { SolverService } from './solver.service';
import { whatIfResultSchema, whatIfSchema } from './what-if.schema';
import { WhatIfService } from './what-if.service';

const anyProblem = z.union([problemSchema, shopProblemSchema]);

// These change nothing, so a viewer may ask them.
const question = {
  role: 'viewer',
  query: z.object({
    timeLimitSeconds: secondsText.optional().describe("At most the service's own, which is the default."),
  }),
} as const;

const solve = route({
  ...question,
  method: 'POST',
  path: '/v1/solve',
  summary: 'Plan a problem; stores nothing',
  rawBody: anyProblem,
  responses: { 200: planSchema },
});

const advise = route({
  ...question,
  method: 'POST',
  path: '/v1/advise',
  summary: 'The changes to a problem that would gain most',
  rawBody: anyProblem,
  responses: { 200: adviceSchema },
});

const whatIf = route({
  ...question,
  method: 'POST',
  path: '/v1/lines/:id/what-if',
  summary: 'The plan with other settings, demand or pins; stores and publishes nothing',
  params: lineParams,
  body: whatIfSchema,
  responses: { 200: whatIfResultSchema },
});

const adviseLine = route({
  ...question,
  method: 'GET',
  path: '/v1/lines/:id/advice',
  summary: 'The changes to a line that would gain most',
  params: lineParams,
  responses: { 200: adviceSchema },
});

const cureShortage = route({
  ...question,
  method: 'GET',
  path: '/v1/lines/:id/advice/shortage',
  summary: 'Why a product is short on a date, and the smallest changes that would cure it',
  params: lineParams,
  query: question.query.extend(shortageShape),
  responses: { 200: shortageAdviceSchema },
});

@Controller()
export class PlanningController {
  constructor(
    private readonly solver: SolverService,
    private readonly whatIfs: WhatIfService,
  ) {}

  @Route(solve)
  async solve(
    @Input() { bytes, query }: InputOf<typeof solve>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const plan = await this.solver.onRequest('solveRequest', { body: bytes }, query.timeLimitSeconds);
    reply.type(JSON_TYPE);
    return plan;
  }

  @Route(advise)
  advise(@Input() { bytes, query }: InputOf<typeof advise>): Promise<ShopAdvice> {
    return this.solver.onRequest('adviseRequest', { body: bytes }, query.timeLimitSeconds);
  }

  @Route(whatIf)
  async whatIf(
    @Input() { params, query, body, request }: InputOf<typeof whatIf>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const result = await this.whatIfs.plan(params.id, body, requestOrigin(request), query.timeLimitSeconds);
    reply.type(JSON_TYPE);
    return result;
  }

  @Route(cureShortage)
  cureShortage(@Input() { params, query }: InputOf<typeof cureShortage>): Promise<ShortageAdvice> {
    return this.whatIfs.cure(params.id, query.productId, query.date, query.timeLimitSeconds);
  }

  @Route(adviseLine)
  adviseLine(@Input() { params, query }: InputOf<typeof adviseLine>): Promise<ShopAdvice> {
    return this.whatIfs.advise(params.id, query.timeLimitSeconds);
  }
}
