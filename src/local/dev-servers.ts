import { join } from 'node:path';
import { Docker } from './docker';
import { MissingToolError } from './java';
import { startJavaKafka, stopJavaKafka, type Kafka } from './kafka-java';
import type { LaunchOptions } from './launch-options';
import { startPostgres } from './postgres';
import type { Server } from './program';
import { startBoth } from './start-both';

export interface DevServers extends Server {
  databaseUrl: string;
  /** None where this machine has no way to run Kafka. */
  kafkaBrokers: string | undefined;
}

export interface DevServersOptions extends LaunchOptions {
  dataDir: string;
  onNotice: (notice: string) => void;
}

/** PostgreSQL and Kafka on the data in `dataDir`, which the caller must have taken for itself. */
export async function startDevServers(options: DevServersOptions): Promise<DevServers> {
  // DATABASE_URL is not honoured in the same way: it is often set for some other project's database.
  const givenBrokers = process.env.KAFKA_BROKERS?.trim() || undefined;
  if (givenBrokers) options.onNotice(`Using the Kafka that KAFKA_BROKERS names: ${givenBrokers}`);
  const [postgres, kafka] = await startBoth(
    (signal) => startPostgres({ ...options, signal, folder: join(options.dataDir, 'postgres') }),
    async (signal) => {
      const folder = join(options.dataDir, 'kafka');
      // A killed `dev` may have left one, even if this one gets its Kafka elsewhere.
      await stopJavaKafka(folder);
      return givenBrokers ? undefined : startKafka({ ...options, signal, folder });
    },
    options.signal,
  );
  return {
    databaseUrl: postgres.url,
    kafkaBrokers: givenBrokers ?? kafka?.brokers,
    crashed: Promise.race(kafka ? [postgres.crashed, kafka.crashed] : [postgres.crashed]),
    stop: async () => void (await Promise.all([postgres.stop(), kafka?.stop()])),
  };
}

async function startKafka(
  options: DevServersOptions & { signal: AbortSignal; folder: string },
): Promise<Kafka | undefined> {
  const docker = await Docker.find(options);
  if (docker) {
    options.onProgress?.('Starting Kafka in Docker (the first time downloads its image)');
    try {
      return await docker.startKafka(options.signal);
    } catch (error) {
      options.signal.throwIfAborted();
      options.onNotice(`Docker could not start Kafka, so Java is tried: ${(error as Error).message}`);
    }
  }
  try {
    return await startJavaKafka(options);
  } catch (error) {
    if (!(error instanceof MissingToolError)) throw error;
    options.onNotice(
      `No Kafka, so HTTP only. Kafka needs Docker, or Java and Maven: ${docker ? 'Docker failed' : 'no Docker engine answers'}, and ${error.message}.`,
    );
    return undefined;
  }
}
