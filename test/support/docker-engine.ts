import { once } from 'node:events';
import { createServer as createHttpServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { userCacheFolder } from '../../src/local/cache';

/** What testcontainers waits for in the logs of its reaper and of Kafka. */
const LOG = Buffer.from('Started\nWaiting for script...\n');

/**
 * Stands in for a Docker engine, on a socket in `folder`. It answers as much of the API as testcontainers asks, and runs
 * nothing: every published port leads to one listener that says nothing.
 */
export async function startDockerEngine(folder: string, { startsContainers = true } = {}) {
  const containers: { options: any; exitCode?: number }[] = [];
  const listener = createServer((socket) => socket.on('error', () => undefined).resume());
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const HostPort = String((listener.address() as AddressInfo).port);

  function inspect(id: number) {
    const { options, exitCode } = containers[id];
    const ports = Object.keys(options.HostConfig.PortBindings).map((port) => [
      port,
      [{ HostIp: '127.0.0.1', HostPort }],
    ]);
    return {
      Id: String(id),
      Name: `container-${id}`,
      Config: { Hostname: 'container', Labels: options.Labels },
      HostConfig: options.HostConfig,
      State: {
        Running: exitCode === undefined,
        ExitCode: exitCode ?? 0,
        Status: 'running',
        StartedAt: new Date(),
        FinishedAt: new Date(0),
      },
      NetworkSettings: { Ports: Object.fromEntries(ports), Networks: {} },
    };
  }

  async function answer(request: IncomingMessage, response: ServerResponse) {
    const [, kind, id, action] = request.url!.split('?')[0].split('/');
    const body = await text(request);
    const json = (status: number, value: unknown) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
    if (kind === 'info') return json(200, { OperatingSystem: 'stand-in', OSType: 'linux' });
    if (kind === 'images') return json(200, {});
    if (kind === 'exec') return action === 'json' ? json(200, { ExitCode: 0 }) : response.end();
    if (id === 'json') return json(200, []);
    if (id === 'create') return json(201, { Id: String(containers.push({ options: JSON.parse(body) }) - 1) });
    if (action === 'start' && !startsContainers) return json(500, { message: 'OCI runtime create failed' });
    if (action === 'json') return json(200, inspect(Number(id)));
    if (action === 'exec') return json(201, { Id: 'exec' });
    if (action === 'logs') return response.write(Buffer.concat([Buffer.of(1, 0, 0, 0, 0, 0, 0, LOG.length), LOG]));
    response.writeHead(action === 'archive' ? 200 : 204).end();
  }

  const socket = join(folder, 'engine.sock');
  const server = createHttpServer((request, response) => void answer(request, response));
  await once(server.listen(socket), 'listening');
  return {
    /** The user's own settings would lead testcontainers elsewhere, and inside a container it would look for a gateway. */
    env: {
      DOCKER_HOST: `unix://${socket}`,
      TESTCONTAINERS_HOST_OVERRIDE: '127.0.0.1',
      HOME: folder,
      XDG_CACHE_HOME: dirname(userCacheFolder()),
    },
    containers,
    close() {
      server.closeAllConnections();
      server.close();
      listener.close();
    },
  };
}
