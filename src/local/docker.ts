import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as KafkaModule from '@testcontainers/kafka';
import type * as PostgresModule from '@testcontainers/postgresql';
import type * as Testcontainers from 'testcontainers';
import { devPackages } from './dev-packages';
import type { Kafka } from './kafka-java';
import { BROKER_HEAP, LONE_BROKER } from './kafka-settings';
import type { LaunchOptions } from './launch-options';
import { LOOPBACK } from './ports';
import { MAX_CONNECTIONS, type Postgres } from './postgres';
import type { Server } from './program';

/** Confluent's build of Apache Kafka 4.1, which is the image that testcontainers knows how to start. */
const KAFKA_IMAGE = 'confluentinc/cp-kafka:8.1.0';
const KAFKA_PORT = 9093;
const POSTGRES_IMAGE = 'postgres:17-alpine';
const LOOK_EVERY_MS = 1000;

type Engine = Testcontainers.ContainerRuntimeClient;

/** An engine that answers, and whose loopback ports are this machine's. That a `docker` command exists proves nothing. */
export class Docker {
  private constructor(
    private readonly load: NodeJS.Require,
    private readonly engine: Engine,
  ) {}

  static async find(options: LaunchOptions): Promise<Docker | undefined> {
    if (!mayHaveEngine()) return undefined;
    try {
      const load = await devPackages(
        ['testcontainers', '@testcontainers/kafka', '@testcontainers/postgresql'],
        options,
      );
      const engine = await (load('testcontainers') as typeof Testcontainers).getContainerRuntimeClient();
      if (!['localhost', LOOPBACK].includes(engine.info.containerRuntime.host)) return undefined;
      bindToLoopback(engine);
      return new Docker(load, engine);
    } catch {
      options.signal?.throwIfAborted();
      return undefined;
    }
  }

  async startKafka(signal: AbortSignal): Promise<Kafka> {
    const { KafkaContainer } = this.load('@testcontainers/kafka') as typeof KafkaModule;
    const settings = Object.entries(LONE_BROKER).map(
      ([name, value]) => [`KAFKA_${name.toUpperCase().replaceAll('.', '_')}`, value] as const,
    );
    const environment = { ...Object.fromEntries(settings), KAFKA_HEAP_OPTS: BROKER_HEAP.join(' ') };
    const container = await unlessAborted(signal, new KafkaContainer(KAFKA_IMAGE).withEnvironment(environment).start());
    return { brokers: `${LOOPBACK}:${container.getMappedPort(KAFKA_PORT)}`, ...this.asServer('Kafka', container) };
  }

  async startPostgres(signal: AbortSignal, durable: boolean): Promise<Postgres> {
    const { PostgreSqlContainer } = this.load('@testcontainers/postgresql') as typeof PostgresModule;
    const command = ['postgres', `--max_connections=${MAX_CONNECTIONS}`, `--fsync=${durable ? 'on' : 'off'}`];
    const container = await unlessAborted(signal, new PostgreSqlContainer(POSTGRES_IMAGE).withCommand(command).start());
    const url = new URL(container.getConnectionUri());
    url.hostname = LOOPBACK;
    return { url: url.href, ...this.asServer('PostgreSQL', container) };
  }

  private asServer(name: string, container: Testcontainers.StartedTestContainer): Server {
    let stopping: Promise<void> | undefined;
    let dead = false;
    const watch = async (): Promise<Error> => {
      for (;;) {
        await sleep(LOOK_EVERY_MS, undefined, { ref: false });
        const end = stopping ? undefined : await this.endOf(container.getId());
        if (stopping) return new Promise(() => {});
        dead = end !== undefined;
        if (dead) return new Error(`${name}'s container ${end}`);
      }
    };
    const stop = async (): Promise<void> => {
      // What is left of a dead one goes with testcontainers' reaper.
      if (!dead) await container.stop();
    };
    return { stop: () => (stopping ??= stop()), crashed: watch() };
  }

  private endOf(id: string): Promise<string | undefined> {
    return this.engine.container.inspect(this.engine.container.getById(id)).then(
      ({ State }) =>
        State.Running ? undefined : `ended by itself (${State.ExitCode}): see docker logs ${id.slice(0, 12)}`,
      (error: Error) => `is gone, or Docker is: ${error.message}`,
    );
  }
}

/** Where there is nothing for testcontainers to try, it need not be fetched or loaded. */
function mayHaveEngine(): boolean {
  const { DOCKER_HOST, XDG_RUNTIME_DIR } = process.env;
  // Unlike Docker's own client, testcontainers would go on to try sockets other than the one named.
  if (DOCKER_HOST) return !DOCKER_HOST.startsWith('unix://') || existsSync(DOCKER_HOST.slice('unix://'.length));
  const folders = ['/var/run', `/run/user/${process.getuid?.()}`, XDG_RUNTIME_DIR ?? []].flat();
  const ofUser = ['.docker/run/docker.sock', '.docker/desktop/docker.sock', '.testcontainers.properties'];
  return [...folders.map((folder) => join(folder, 'docker.sock')), ...ofUser.map((path) => join(homedir(), path))].some(
    existsSync,
  );
}

/**
 * Docker would publish the ports on every interface, past the host's firewall too. This is done where every container is
 * created, because testcontainers has no setting for its own reaper, which takes orders to remove containers from anyone.
 */
function bindToLoopback({ container }: Engine): void {
  const create = container.create.bind(container);
  container.create = (options) => {
    const bindings = (options.HostConfig?.PortBindings ?? {}) as Record<string, { HostIp?: string }[]>;
    for (const binding of Object.values(bindings).flat()) binding.HostIp = LOOPBACK;
    return create(options);
  };
}

/** A pull cannot be cancelled, only left behind. Testcontainers' reaper removes what is left when this process ends. */
function unlessAborted<T>(signal: AbortSignal, start: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    start.then(resolve, reject);
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error));
  });
}
