import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import fastifyStatic from '@fastify/static';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LIMITS } from '../../input/limits';
import { Gate } from '../access/gate';
import type { Config } from '../config/config';
import type { Log } from '../observability/log';
import { packagePath } from '../package';
import type { ProblemDetailsFilter } from './problem-details.filter';
import type { RouteSpec } from './route';

const CONTENT_POLICY = {
  'default-src': ["'self'"],
  'script-src': ["'self'"],
  'style-src': ["'self'"],
  'img-src': ["'self'", 'data:', 'blob:'],
  'object-src': ["'none'"],
  'base-uri': ["'none'"],
  'frame-ancestors': ["'none'"],
};

const REQUEST_TIMEOUT_MS = 300_000;

/** Fastify with the rules that hold for every route. `routes` fills as Nest adds them. */
export async function createHttpServer(
  config: Config,
  log: Log,
  problems: ProblemDetailsFilter,
): Promise<{ adapter: FastifyAdapter; routes: Map<string, RouteSpec> }> {
  const { TRUST_PROXY, CORS_ORIGINS } = config.settings;
  const adapter = new FastifyAdapter({
    bodyLimit: LIMITS.bytes,
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy: TRUST_PROXY.length > 0 && TRUST_PROXY,
    // Long enough that an overlong id is refused by name rather than as an unknown route.
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: (error: Error, request: FastifyRequest, reply: FastifyReply) =>
      problems.send(error, request, reply),
  });
  const server = adapter.getInstance<FastifyInstance>();

  // Routes read the bytes themselves: Fastify's JSON parser refuses a product named __proto__ and limits no nesting.
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  // HSTS is for whoever ends TLS to set.
  await server.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: CONTENT_POLICY },
    hsts: false,
  });
  if (CORS_ORIGINS.length > 0) {
    await server.register(cors, {
      origin: CORS_ORIGINS,
      methods: ['GET', 'POST', 'PUT', 'DELETE'],
      exposedHeaders: ['etag', 'retry-after', 'content-disposition', 'content-location'],
    });
  }

  const gate = new Gate(config, log);
  server.addHook('onRequest', async (request, reply) => {
    reply.header('cache-control', 'no-store');
    if (request.url.startsWith('/docs')) allowInlineStyles(reply);
    await gate.admit(request);
  });
  server.addHook('onResponse', (request, reply, done) => {
    // The route's pattern, not the address: a caller may have put a secret in its query.
    const { method, routeOptions, caller } = request;
    log.debug(
      {
        method,
        route: routeOptions.url,
        status: reply.statusCode,
        by: caller?.name,
        ms: Math.round(reply.elapsedTime),
      },
      'Request',
    );
    done();
  });

  const routes = new Map<string, RouteSpec>();
  server.addHook('onRoute', ({ config: { spec } = {} }) => {
    if (spec) routes.set(`${spec.method} ${spec.path}`, spec);
  });
  if (config.runs('api')) await serveDashboard(server);
  return { adapter, routes };
}

/** Swagger UI cannot do without them. */
function allowInlineStyles(reply: FastifyReply): void {
  reply.helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: { ...CONTENT_POLICY, 'style-src': ["'self'", "'unsafe-inline'"] },
    },
  });
}

async function serveDashboard(server: FastifyInstance): Promise<void> {
  await server.register(fastifyStatic, {
    root: packagePath('dist', 'web'),
    wildcard: false,
    decorateReply: false,
    cacheControl: false,
    // An asset's name changes with its content.
    setHeaders: (reply, path) =>
      void reply.header(
        'cache-control',
        /[\\/]assets[\\/]/.test(path) ? 'public, max-age=31536000, immutable' : 'no-cache',
      ),
  });
}
