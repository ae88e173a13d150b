import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { idempotencyHeaders } from '../lines/applied-events';
import { guardShape } from '../lines/guard.schema';
import { lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { ChangesService } from './changes.service';
import { changesReceiptSchema, whatIfSchema, type ChangesReceipt } from './what-if.schema';

// Strict, because a mistyped ifChangeCount would guard nothing.
const change = { method: 'POST', role: 'planner', params: lineParams, query: z.strictObject(guardShape) } as const;

const applyChanges = route({
  ...change,
  path: '/v1/lines/:id/changes',
  summary: "Apply a what-if's settings, demand and pins, all in one transaction",
  headers: idempotencyHeaders,
  body: whatIfSchema,
  responses: { 202: changesReceiptSchema },
});

const replan = route({
  ...change,
  path: '/v1/lines/:id/replan',
  summary: 'Solve again, for a plan that was unproven; a new version comes only if the plan is better',
  responses: { 202: changesReceiptSchema.pick({ changeCount: true }) },
});

@Controller()
export class ChangesController {
  constructor(private readonly changes: ChangesService) {}

  @Route(applyChanges)
  applyChanges(@Input() { params, query, body, request }: InputOf<typeof applyChanges>): Promise<ChangesReceipt> {
    return this.changes.apply(params.id, body, query, requestOrigin(request));
  }

  @Route(replan)
  replan(@Input() { params, query, request }: InputOf<typeof replan>): Promise<{ changeCount: number }> {
    return this.changes.replan(params.id, query, requestOrigin(request));
  }
}
