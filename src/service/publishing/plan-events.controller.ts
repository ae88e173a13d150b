import { Controller, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { InputError } from '../../input/input-error';
import { flagText } from '../../input/paging';
import { lineId } from '../../ledger/line/settings.schema';
import { whoIs } from '../../platform/access/gate';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { EventStreams } from './event-streams';

const streamPlanEvents = route({
  method: 'GET',
  path: '/v1/plan-events',
  summary: 'Plan-ready events as server-sent events: of one line with none missed, or live for all lines',
  role: 'viewer',
  query: z.object({ lineId: lineId.optional(), brief: flagText.describe('Each event is only `{ lineId, version }`.') }),
  headers: z.object({
    'last-event-id': z
      .string()
      .optional()
      .describe('With lineId: resumes after this event. 0 gives the whole history.'),
  }),
  responses: { 200: ['text/event-stream'] },
});

@Controller()
export class PlanEventsController {
  constructor(private readonly streams: EventStreams) {}

  @Route(streamPlanEvents)
  streamPlanEvents(
    @Input() { query: { lineId, brief }, headers, request }: InputOf<typeof streamPlanEvents>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const line =
      lineId === undefined ? undefined : { id: lineId, after: lastVersionSeen(lineId, headers['last-event-id']) };
    return this.streams.open({ caller: whoIs(request.caller, request.ip), line, brief }, reply);
  }
}

function lastVersionSeen(lineId: string, lastEventId: string | undefined): number | undefined {
  if (!lastEventId) return undefined;
  const version = lastEventId.startsWith(`${lineId}/`) ? lastEventId.slice(lineId.length + 1) : lastEventId;
  if (!/^\d{1,10}$/.test(version))
    throw InputError.at('Last-Event-ID', `must be the id of an event of this line, such as ${lineId}/1`);
  return Number(version);
}
