import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Api } from '../api';
import { Mes } from '../mes';
import { COMMAND } from '../service-process';
import { createSite, kafkaClient, type Site } from '../site';
import { until } from '../until';
import { CarefulMes } from './careful-mes';
import { databaseLink, kafkaLink } from './links';
import './load-kafkajs';

/** For whatever has no promised time. It only ends a test that has failed, so it is long enough for a busy machine. */
export const PATIENCE_SECONDS = 120;
export const SCENARIO_MS = 400_000;

export const eventually: typeof until = (what, ask, seconds = PATIENCE_SECONDS) => until(what, ask, seconds);

/** Makes a replica's solver misbehave as a line's name tells it to. */
export const FAULTY_SOLVER = { NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'faulty-solver.cjs'))}` };

/** The built `serve` as a process, which a test can get at before it listens. */
export class Replica {
  readonly api = new Api('');
  readonly exited: Promise<number | null>;
  output = '';
  private readonly child;

  constructor(env: Record<string, string>) {
    // Optimising its WebAssembly would be a third of all that a short-lived replica computes.
    this.child = spawn(process.execPath, ['--liftoff-only', COMMAND, 'serve'], {
      env: { PATH: process.env.PATH, ...env },
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on('data', (chunk) => {
        this.output += chunk;
        this.api.url ||= /"url":"([^"]+)"/.exec(this.output)?.[1] ?? '';
      });
    }
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  logged(text: string | RegExp) {
    return eventually(`the log to say ${text}`, () => this.output.match(text));
  }

  async listening() {
    await eventually('serve to listen', () => this.api.url);
    return this;
  }

  async ready() {
    await this.listening();
    await eventually('the service to be ready', () => this.api.get('/health/ready'));
    return this;
  }

  /** Waits until /health/ready says just this of these parts, and returns its answer. */
  reports(checks: Record<string, 'up' | 'down'>) {
    return eventually(`/health/ready to say ${JSON.stringify(checks)}`, async () => {
      const answer = await this.api.send('GET', '/health/ready');
      return Object.entries(checks).every(([part, state]) => answer.body.checks[part] === state) && answer;
    });
  }

  /** Resolves to the exit status, once there is one. */
  signal(name: NodeJS.Signals) {
    this.child.kill(name);
    return this.exited;
  }
}

/** A site with all that a test starts on it. */
export class Scene {
  readonly mes: Mes;
  readonly admin;
  private readonly replicas: Replica[] = [];
  private readonly endings: (() => unknown)[] = [];

  private constructor(
    readonly site: Site,
    brokers?: string,
  ) {
    this.mes = brokers ? new CarefulMes(site, brokers) : new Mes(site);
    this.admin = kafkaClient(brokers).admin();
  }

  /** With its topics on a cluster of the test's own, and going with that. */
  static async on({ brokers }: { brokers: string }) {
    const site = await createSite();
    const scene = new Scene({ ...site, env: { ...site.env, KAFKA_BROKERS: brokers } }, brokers);
    await scene.admin.connect();
    return scene;
  }

  static async open({ kafka = true } = {}) {
    const scene = new Scene(await createSite({ kafka }));
    if (kafka) await scene.admin.connect();
    return scene;
  }

  start(...envs: Record<string, string>[]) {
    const usual = { DATABASE_POOL_SIZE: '5', SOLVER_THREADS: '2', RATE_LIMIT_PER_MINUTE: '1000000' };
    const replica = new Replica(Object.assign(usual, this.site.env, ...envs));
    this.replicas.push(replica);
    return replica;
  }

  async databaseLink() {
    return this.closing(await databaseLink(this.site.env.DATABASE_URL));
  }

  async kafkaLink() {
    return this.closing(await kafkaLink(this.site.env.KAFKA_BROKERS || undefined));
  }

  closing<Thing extends { close: () => unknown }>(thing: Thing) {
    this.endings.push(() => thing.close());
    return thing;
  }

  logs(lines = 25) {
    const telling = (line: string) => !/"msg":"Plan stored"/.test(line);
    return this.replicas
      .map(({ output }, n) => `Replica ${n + 1}:\n${output.split('\n').filter(telling).slice(-lines).join('\n')}`)
      .join('\n');
  }

  async close() {
    await Promise.all(this.replicas.map((replica) => replica.signal('SIGKILL')));
    for (const end of this.endings) await end();
    await Promise.all([this.mes.close(), this.admin.disconnect()]);
    await this.site.remove();
  }
}

/** A test on a scene of its own. These mostly wait, so those of a file run side by side. */
export function scenario(name: string, play: (scene: Scene) => Promise<void>, options?: { kafka: boolean }) {
  it.concurrent(name, async () => playOn(await Scene.open(options), name, play), SCENARIO_MS);
}

/** Shows the replicas' logs if it fails, and closes the scene. */
export async function playOn(scene: Scene, name: string, play: (scene: Scene) => Promise<void>) {
  try {
    await play(scene);
  } catch (error) {
    console.error(`${name}\n${scene.logs()}`);
    throw error;
  } finally {
    await scene.close();
  }
}
