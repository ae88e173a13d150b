import 'reflect-metadata';
import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { Planner } from './planning/planner';
import type { SolverCode } from './planning/solver.service';
import { Clock } from '../platform/clock';
import type { Config } from '../platform/config/config';
import { migrateWhenUp } from '../platform/database/migrate';
import { withDeadline } from '../platform/deadline';
import { createHttpServer } from '../platform/http/http-server';
import { ProblemDetailsFilter } from '../platform/http/problem-details.filter';
import { BatchServer } from '../platform/kafka/batch-server';
import { Health } from '../platform/observability/health';
import { createLog, messageOf, nestLogger, type Log } from '../platform/observability/log';
import { PlatformModule } from '../platform/platform.module';
import { Threads } from '../platform/threads/threads';
import { EventStreams } from './publishing/event-streams';
import { Relay } from './publishing/relay';
import { serveApiDocuments } from './api-documents';
import { ServiceModule } from './service.module';

// Together below the 30 s that Kubernetes allows between SIGTERM and SIGKILL.
const FINISH_WORK_MS = 15_000;
const CLOSE_MS = 3000;
const SWEEP_MS = 100;

export interface Service {
  url: string;
  /** Finishes or hands back the work in hand, within about 25 s. */
  stop(): Promise<void>;
}

/** What tests put in the place of the real thing. */
export interface ServiceParts {
  clock?: Clock;
  log?: Log;
  solverCode?: SolverCode;
}

export async function startService(config: Config, parts: ServiceParts = {}): Promise<Service> {
  const { DATABASE_URL, MIGRATE, LOG_LEVEL, HOST, PORT, ROLES } = config.settings;
  const { clock = new Clock(), log = createLog(LOG_LEVEL), solverCode } = parts;
  for (const migration of MIGRATE ? await migrateWhenUp(DATABASE_URL, log) : [])
    log.info({ migration }, 'Migration applied');

  const problems = new ProblemDetailsFilter(log);
  const { adapter, routes } = await createHttpServer(config, log, problems);
  const root = ServiceModule.with(PlatformModule.with(config, log, clock), solverCode);
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: nestLogger(log),
    bodyParser: false,
    abortOnError: false,
  });
  app.useGlobalFilters(problems);
  serveApiDocuments(app, routes);

  const consumer = config.kafka && config.runs('intake') ? new BatchServer(config.kafka, log) : undefined;
  if (consumer) {
    app.connectMicroservice({ strategy: consumer });
    app.get(Health).watch('consumer', () => consumer.consuming);
  }

  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= drain(app, consumer, log));
  try {
    await app.listen(PORT, HOST);
    await app.startAllMicroservices();
  } catch (error) {
    await stop();
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') throw new Error(`port ${PORT} on ${HOST} is in use`);
    throw error;
  }

  const { port } = app.getHttpServer().address() as AddressInfo;
  const url = `http://${HOST.includes(':') ? `[${HOST}]` : HOST}:${port}`;
  log.info({ url, roles: ROLES, kafka: config.kafka?.brokers ?? 'none: HTTP only' }, 'Listening');
  return { url, stop };
}

/** In the order that work flows. Nothing here can lose any: what is cut short is stored, and is picked up again. */
async function drain(app: NestFastifyApplication, consumer: BatchServer | undefined, log: Log): Promise<void> {
  const within = (ms: number, what: string, work: Promise<unknown>): Promise<unknown> =>
    withDeadline(ms, what, work).catch((error: unknown) =>
      log.warn({ error: messageOf(error) }, 'Stopping without it'),
    );

  app.get(EventStreams).closeAll();
  // A kept-alive connection whose request ends after this moment would hold the server open.
  const sweep = setInterval(() => app.getHttpServer().closeIdleConnections(), SWEEP_MS);
  const inHand = Promise.all([app.getHttpAdapter().close(), consumer?.close(), app.get(Planner).drain()]);
  await within(FINISH_WORK_MS, 'The work in hand', inHand);
  app.get(Threads).abortAll();
  await within(CLOSE_MS, 'Handing back the rest', inHand);
  clearInterval(sweep);
  app.getHttpServer().closeAllConnections();
  await within(CLOSE_MS, 'The relay', app.get(Relay).drain());
  await within(CLOSE_MS, 'Closing connections', app.close());
}
