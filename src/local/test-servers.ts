import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Docker } from './docker';
import { startJavaKafka, type Kafka } from './kafka-java';
import type { LaunchOptions } from './launch-options';
import { startPostgres, type Postgres } from './postgres';
import { startBoth } from './start-both';

export interface TestServers {
  env: { DATABASE_URL: string; KAFKA_BROKERS: string };
  stop: () => Promise<void>;
}

export interface TestServerOptions extends LaunchOptions {
  /** For a benchmark: each commit waits for the disk, as it does in a plant. */
  durable?: boolean;
}

/** The servers that the environment names, and for each that it does not, a new one whose data is thrown away. */
export async function startTestServers(options: TestServerOptions = {}): Promise<TestServers> {
  const { DATABASE_URL, KAFKA_BROKERS } = process.env;
  if (DATABASE_URL && KAFKA_BROKERS) return { env: { DATABASE_URL, KAFKA_BROKERS }, stop: () => Promise.resolve() };

  const docker = await Docker.find(options);
  if (docker) options.onProgress?.('Starting the servers in Docker');
  const folder = await mkdtemp(join(tmpdir(), 'batch-planner-servers-'));
  // Under root, PostgreSQL runs as another account.
  await chmod(folder, 0o711);
  const removeData = (): Promise<void> => rm(folder, { recursive: true, force: true });

  const withoutDocker =
    (name: string, signal: AbortSignal) =>
    (error: Error): undefined => {
      signal.throwIfAborted();
      options.onProgress?.(`Docker could not start ${name}, so it runs as a process: ${error.message}`);
    };
  const newPostgres = async (signal: AbortSignal): Promise<Postgres> =>
    (await docker?.startPostgres(signal, options.durable ?? false).catch(withoutDocker('PostgreSQL', signal))) ??
    startPostgres({ ...options, signal, folder: join(folder, 'postgres'), disposable: !options.durable });
  const newKafka = async (signal: AbortSignal): Promise<Kafka> =>
    (await docker?.startKafka(signal).catch(withoutDocker('Kafka', signal))) ??
    startJavaKafka({ ...options, signal, folder: join(folder, 'kafka') });
  try {
    const [postgres, kafka] = await startBoth(
      async (signal) => (DATABASE_URL ? undefined : newPostgres(signal)),
      async (signal) => (KAFKA_BROKERS ? undefined : newKafka(signal)),
      options.signal,
    );
    return {
      env: { DATABASE_URL: DATABASE_URL || postgres!.url, KAFKA_BROKERS: KAFKA_BROKERS || kafka!.brokers },
      stop: async () => {
        await Promise.all([postgres?.stop(), kafka?.stop()]);
        await removeData();
      },
    };
  } catch (error) {
    await removeData();
    throw error;
  }
}
