import { Controller } from '@nestjs/common';
import { z } from 'zod';
import { pageSchema, type Page } from '../../input/paging';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { deadLetterParams, deadLetterSchema, deadLettersQuery, type DeadLetter } from './dead-letter.schema';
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

@Controller()
export class DeadLettersController {
  constructor(private readonly deadLetters: DeadLettersService) {}

  @Route(listDeadLetters)
  listDeadLetters(@Input() { query }: InputOf<typeof listDeadLetters>): Promise<Page<DeadLetter>> {
    return this.deadLetters.list(query);
  }

  @Route(replayDeadLetter)
  async replayDeadLetter(
    @Input() { params, request }: InputOf<typeof replayDeadLetter>,
  ): Promise<{ state: 'replayed' }> {
    await this.deadLetters.replay(params.id, request.caller.name);
    return { state: 'replayed' };
  }

  @Route(dismissDeadLetter)
  dismissDeadLetter(@Input() { params, request }: InputOf<typeof dismissDeadLetter>): Promise<void> {
    return this.deadLetters.dismiss(params.id, request.caller.name);
  }
}
