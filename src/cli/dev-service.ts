import { randomUUID } from 'node:crypto';
import { publishDemand } from '../service/demand/publish-demand';
import type { DevServers } from '../local/dev-servers';
import { latestVersion, untilPlanned, type ExampleTarget } from '../local/example-player';
import { EXAMPLES, seedExample } from '../local/example-seeding';
import { LOOPBACK } from '../local/ports';
import { loadConfig } from '../platform/config/config';
import type { PlanVersion } from '../service/plans/plan-version.schema';
import { startService } from '../service/start-service';
import type { DevProgress } from './dev-progress';
import { welcomeText } from './dev-welcome';

interface WelcomeOptions {
  dataDir: string;
  example: boolean;
  signal: AbortSignal;
  progress: DevProgress;
}

export interface DevService {
  stop: () => Promise<void>;
  /** Seeds the examples where they are wanted, and gives the text that says what to try. */
  welcome: (options: WelcomeOptions) => Promise<string>;
}

/** The whole service on the given servers. The environment's other settings hold, as they do for `serve`. */
export async function startDevService({ databaseUrl, kafkaBrokers }: DevServers, port: number): Promise<DevService> {
  const { API_KEYS, JWT_ISSUER, LOG_LEVEL } = process.env;
  // Where keys are wanted the example needs one too, which lasts as long as this process.
  const secret = API_KEYS?.trim() || JWT_ISSUER?.trim() ? randomUUID() : undefined;
  const config = loadConfig({
    ...process.env,
    DATABASE_URL: databaseUrl,
    KAFKA_BROKERS: kafkaBrokers,
    HOST: LOOPBACK,
    PORT: String(port),
    ROLES: undefined,
    MIGRATE: undefined,
    LOG_LEVEL: LOG_LEVEL || 'warn',
    API_KEYS: secret && `${API_KEYS ?? ''},example:planner:${secret}`,
  });
  const service = await startService(config);
  const { url } = service;
  const { kafka } = config;

  return {
    stop: () => service.stop(),
    welcome: async ({ dataDir, example, signal, progress }) => {
      const place = { url, databaseUrl, kafkaBrokers, dataDir, secured: config.secured };
      if (!example) return welcomeText(place);
      const publish: ExampleTarget['publish'] = kafka && ((updates) => publishDemand(kafka, updates, 'example-mes'));
      const plans: PlanVersion[] = [];
      for (const each of EXAMPLES) {
        const target = { url, lineId: each.lineId, secret, signal, publish };
        try {
          await seedExample(each, target, dataDir, (step) => progress.step(step));
          await untilPlanned(target);
          const latest = await latestVersion(target);
          if (latest) plans.push(latest);
        } catch (error) {
          signal.throwIfAborted();
          // The line is the user's to change, so its trouble must not keep them from the service.
          progress.notice(`The example ${each.kind} is not ready: ${(error as Error).message}`);
        }
      }
      return welcomeText(place, plans);
    },
  };
}
