import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { InputError } from '../../input/input-error';
import { pageSchema, type Page } from '../../input/paging';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import {
  bulkQuery,
  bulkReplayQuery,
  bulkReplaySchema,
  deadLetterCountsQuery,
  deadLetterCountsSchema,
  deadLetterParams,
  deadLetterSchema,
  deadLettersQuery,
  type BulkQuery,
  type BulkReplay,
  type DeadLetter,
  type DeadLetterCounts,
} from './dead-letter.schema';
import { DeadLetterReplays } from './dead-letter-replays';
import { DeadLettersService } from './dead-letters.service';

const listDeadLetters = route({
  method: 'GET',
  path: '/v1/dead-letters',
  summary: 'Events that were refused, newest first, with the reason',
  role: 'viewer',
  query: deadLettersQuery,
  responses: { 200: pageSchema(deadLetterSchema) },
});

const replayDeadLetter = route({
  method: 'POST',
  path: '/v1/dead-letters/:id/replay',
  summary: 'Try a dead letter again; 422 with the reason if it is still refused',
  role: 'planner',
  params: deadLetterParams,
  responses: { 202: z.object({ state: z.literal('replayed') }) },
});

const dismissDeadLetter = route({
  method: 'DELETE',
  path: '/v1/dead-letters/:id',
  summary: 'Take a dead letter off the open list; it stays stored',
  role: 'planner',
  params: deadLetterParams,
  responses: { 204: null },
});

const countDeadLetters = route({
  method: 'GET',
  path: '/v1/dead-letters/counts',
  summary: 'How many dead letters there are, by line and by reason',
  role: 'viewer',
  query: deadLetterCountsQuery,
  responses: { 200: deadLetterCountsSchema },
});

const replayDeadLetters = route({
  method: 'POST',
  path: '/v1/dead-letters/replay',
  summary: 'Try the open dead letters of a line or a reason again, oldest first',
  role: 'planner',
  query: bulkReplayQuery,
  responses: { 200: bulkReplaySchema },
});

const dismissDeadLetters = route({
  method: 'POST',
  path: '/v1/dead-letters/dismiss',
  summary: 'Dismiss the open dead letters of a line or a reason',
  role: 'planner',
  query: bulkQuery,
  responses: { 200: z.object({ dismissed: z.int() }) },
});

@Controller()
export class DeadLettersController {
  constructor(
    private readonly deadLetters: DeadLettersService,
    private readonly replays: DeadLetterReplays,
  ) {}

  @Route(listDeadLetters)
  listDeadLetters(@Input() { query }: InputOf<typeof listDeadLetters>): Promise<Page<DeadLetter>> {
    return this.deadLetters.list(query);
  }

  @Route(replayDeadLetter)
  async replayDeadLetter(
    @Input() { params, request }: InputOf<typeof replayDeadLetter>,
  ): Promise<{ state: 'replayed' }> {
    await this.replays.replay(params.id, request.caller.name);
    return { state: 'replayed' };
  }

  @Route(dismissDeadLetter)
  dismissDeadLetter(@Input() { params, request }: InputOf<typeof dismissDeadLetter>): Promise<void> {
    return this.deadLetters.dismiss(params.id, request.caller.name);
  }

  @Route(countDeadLetters)
  countDeadLetters(@Input() { query }: InputOf<typeof countDeadLetters>): Promise<DeadLetterCounts> {
    return this.deadLetters.count(query);
  }

  @Route(replayDeadLetters)
  replayDeadLetters(@Input() { query, request }: InputOf<typeof replayDeadLetters>): Promise<BulkReplay> {
    refuseNoChoice(query);
    return this.replays.replayAll(query, request.caller.name);
  }

  @Route(dismissDeadLetters)
  async dismissDeadLetters(
    @Input() { query, request }: InputOf<typeof dismissDeadLetters>,
  ): Promise<{ dismissed: number }> {
    refuseNoChoice(query);
    return { dismissed: await this.deadLetters.dismissAll(query, request.caller.name) };
  }
}

/** A filter that was sent as the body, or lost to an unset shell variable, must not choose them all. */
function refuseNoChoice({ lineId, reason, all }: BulkQuery): void {
  if (lineId === undefined && reason === undefined && !all)
    throw InputError.at('', 'say in the query which dead letters are meant: ?lineId=, ?reason= or ?all');
}
