import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { findJava, mavenClasspath } from './java';
import { BROKER_HEAP, LONE_BROKER } from './kafka-settings';
import type { LaunchOptions } from './launch-options';
import { freePort, LOOPBACK } from './ports';
import { runProgram, startServer, stopProgram, type Program, type ProgramSlot, type Server } from './program';

export const KAFKA_VERSION = '4.1.2';
const LOGGER = 'org.slf4j:slf4j-simple:2.0.17';
const LOGGER_API = 'org.slf4j:slf4j-api:2.0.17';
const JVM_FLAGS = [
  ...BROKER_HEAP,
  // A quick start matters more here than peak speed.
  '-XX:+UseSerialGC',
  '-XX:TieredStopAtLevel=1',
  '-XX:-UsePerfData',
  '-Djava.net.preferIPv4Stack=true',
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
];

export interface Kafka extends Server {
  /** The value for `KAFKA_BROKERS`. */
  brokers: string;
}

export interface JavaKafkaOptions extends LaunchOptions {
  folder: string;
  /** The port of the PLAINTEXT listener; by default a free one. */
  port?: number;
  /** Server properties to add or override, given those that the broker would otherwise have. */
  properties?: (defaults: Readonly<Record<string, string>>) => Record<string, string>;
  /** More arguments for the first start's `kafka-storage format`, such as `--add-scram`. */
  formatArgs?: string[];
  /** The same for all nodes of a cluster; by default a new one. */
  clusterId?: string;
  /** More flags for the broker's Java, such as system properties. */
  javaFlags?: string[];
  /** A folder of classes that `properties` name, such as a policy. */
  plugins?: string;
}

/** Starts one Apache Kafka node on loopback ports, on the data in `folder`, which it creates at first. */
export async function startJavaKafka(options: JavaKafkaOptions): Promise<Kafka> {
  const { folder } = options;
  const java = await kafkaJava(options, options.plugins);
  const program = (slot: ProgramSlot, args: string[]): Program => ({
    ...slot,
    command: java.command,
    args: [...java.args, ...args],
    spawnOptions: { cwd: folder },
  });
  const format = program(slots(folder).format, [
    ...['kafka.tools.StorageTool', 'format', '--config', 'server.properties'],
    ...[`--cluster-id=${options.clusterId ?? newClusterId()}`, ...(options.formatArgs ?? [])],
  ]);
  const broker = program(slots(folder).broker, [
    '-Dorg.slf4j.simpleLogger.showDateTime=true',
    '-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info',
    ...(options.javaFlags ?? []),
    ...['kafka.Kafka', 'server.properties'],
  ]);

  options.onProgress?.('Starting Kafka');
  await stopJavaKafka(folder);
  const [port, controllerPort] = await Promise.all([options.port ?? freePort(), freePort()]);
  const defaults = nodeProperties(port, controllerPort);
  const properties = Object.entries({ ...defaults, ...options.properties?.(defaults) });
  await mkdir(folder, { recursive: true });
  await writeFile(
    join(folder, 'server.properties'),
    properties.map(([name, value]) => `${name}=${value.replaceAll('\\', '\\\\').replaceAll('\n', '\\n')}\n`),
  );
  // Formatting writes this file last.
  if (!existsSync(join(folder, 'topics', 'meta.properties'))) {
    await rm(join(folder, 'topics'), { recursive: true, force: true });
    await runProgram(format, options);
  }
  return { brokers: `${LOOPBACK}:${port}`, ...(await startServer(broker, 'Kafka Server started', options)) };
}

export function newClusterId(): string {
  return randomBytes(16).toString('base64url');
}

/** Stops whatever an earlier start left running in `folder`. */
export async function stopJavaKafka(folder: string): Promise<void> {
  await Promise.all(Object.values(slots(folder)).map(stopProgram));
}

function slots(folder: string): Record<'format' | 'broker', ProgramSlot> {
  const stopSignal = 'SIGTERM';
  return { format: { name: 'kafka-storage', folder, stopSignal }, broker: { name: 'kafka', folder, stopSignal } };
}

/** Java with Kafka's jars, its clients among them. Add a main class or a source file, and its arguments. */
export async function kafkaJava(
  options: LaunchOptions = {},
  plugins?: string,
): Promise<{ command: string; args: string[] }> {
  const command = findJava();
  const jars = await mavenClasspath([`org.apache.kafka:kafka_2.13:${KAFKA_VERSION}`, LOGGER, LOGGER_API], options);
  return { command, args: [...JVM_FLAGS, '-cp', plugins ? jars + delimiter + plugins : jars] };
}

function nodeProperties(port: number, controllerPort: number): Record<string, string> {
  return {
    ...LONE_BROKER,
    'node.id': '1',
    'process.roles': 'broker,controller',
    'log.dirs': 'topics',
    listeners: `PLAINTEXT://${LOOPBACK}:${port},CONTROLLER://${LOOPBACK}:${controllerPort}`,
    'advertised.listeners': `PLAINTEXT://${LOOPBACK}:${port}`,
    'listener.security.protocol.map':
      'CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL',
    'controller.listener.names': 'CONTROLLER',
    'controller.quorum.voters': `1@${LOOPBACK}:${controllerPort}`,
  };
}
