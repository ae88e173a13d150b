import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { Input, route, Route, type InputOf } from '../http/route';
import { Health, type Findings } from './health';
import { Metrics } from './metrics';

const readiness = z.object({
  status: z.enum(['up', 'down']),
  checks: z.record(z.string(), z.enum(['up', 'down'])),
  reasons: z.record(z.string(), z.string()).optional().describe('Why a part is down, where that is known.'),
});

const live = route({
  method: 'GET',
  path: '/health/live',
  summary: 'Whether the process answers',
  responses: { 200: z.object({ status: z.literal('up') }) },
});

const ready = route({
  method: 'GET',
  path: '/health/ready',
  summary: 'Whether PostgreSQL, Kafka and the consumer are up',
  query: z.object({
    only: z
      .literal('database')
      .optional()
      .describe('For a load balancer: the routes go on working while Kafka is away.'),
  }),
  responses: { 200: readiness, 503: readiness },
});

const metrics = route({
  method: 'GET',
  path: '/metrics',
  summary: 'Prometheus metrics',
  responses: { 200: ['text/plain'] },
});

@Controller()
export class OperationsController {
  constructor(
    private readonly health: Health,
    private readonly metrics: Metrics,
  ) {}

  @Route(live)
  live(): { status: 'up' } {
    return { status: 'up' };
  }

  @Route(ready)
  async ready(
    @Input() { query }: InputOf<typeof ready>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<{ status: string } & Findings> {
    const findings = await this.health.check(query.only);
    const up = Object.values(findings.checks).every((state) => state === 'up');
    reply.status(up ? 200 : 503);
    return { status: up ? 'up' : 'down', ...findings };
  }

  @Route(metrics)
  scrape(@Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    reply.type(this.metrics.registry.contentType);
    return this.metrics.registry.metrics();
  }
}
