import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { InputError } from '../../input/input-error';
import { LIMITS } from '../../input/limits';
import { isOutage, isOverrun } from '../database/outage';
import { messageOf, type Log } from '../observability/log';
import type { ProblemDetails } from './problem-details.schema';
import { Refusal } from './refusal';

@Catch()
export class ProblemDetailsFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    this.send(error, host.switchToHttp().getRequest(), host.switchToHttp().getResponse());
  }

  send(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
    const { status, message, headers } = refusalFor(error);
    const instance = request.url.split('?')[0]!;
    if (status === 500)
      this.log.error({ path: instance, error: messageOf(error), stack: (error as Error).stack }, 'A request failed');
    const problem: ProblemDetails = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail: message,
      instance,
      ...(error instanceof InputError && { errors: [...error.errors] }),
    };
    // Fastify would hang up, and a client that is still sending would get a broken pipe in place of this answer.
    if (status === 413) reply.removeHeader('connection');
    void reply.status(status).headers(headers).type('application/problem+json').send(JSON.stringify(problem));
  }
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, error.message);
  const status = error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number }).statusCode;
  if (status === 413) return new Refusal(413, `The request is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB.`);
  if (status !== undefined && status < 500) return new Refusal(status, messageOf(error));
  if (isOutage(error))
    return new Refusal(503, 'The database cannot be reached, or cannot do this now. Try again shortly.', {
      'retry-after': '2',
    });
  if (isOverrun(error))
    return new Refusal(503, 'The database took too long over this request. Try again, or send less at once.', {
      'retry-after': '2',
    });
  return new Refusal(500, 'The service failed on this request. Its log has the cause.');
}
