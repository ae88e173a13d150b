import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { Kafka, logLevel, type ISocketFactory, type KafkaConfig as ClientOptions, type KafkaMessage } from 'kafkajs';
import type { KafkaConfig } from '../config/kafka-config';
import type { Log } from '../observability/log';
import type { Headers, ReceivedMessage } from './message';
import { oauthBearer } from './oauth';
import './patches';

const KEEP_ALIVE_MS = 60_000;

export interface KafkaClient extends Kafka {
  /**
   * Ends all its connections at once and for good. kafkajs retries on a connection that has gone silent, and its
   * `disconnect` waits for the answers, so a client that was only abandoned could linger or come back to life.
   */
  cut(): void;
}

export function createClient(
  { tls, sasl }: KafkaConfig,
  log: Log | undefined,
  options: Pick<ClientOptions, 'brokers' | 'retry'>,
): KafkaClient {
  const sockets = new Set<Socket>();
  let givenUp: Error | undefined;
  const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
    if (givenUp) throw givenUp;
    const socket = tls
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...tls }, onConnect)
      : connect({ host, port }, onConnect);
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    return socket.setKeepAlive(true, KEEP_ALIVE_MS).setNoDelay();
  };

  const kafka = new Kafka({
    clientId: 'batch-planner',
    sasl: sasl?.mechanism === 'oauthbearer' ? oauthBearer(sasl) : (sasl as ClientOptions['sasl']),
    socketFactory,
    connectionTimeout: 5000,
    requestTimeout: 15_000,
    // In this last stretch of a session each request logs in again, which a broker allows only once a second.
    reauthenticationThreshold: 3000,
    // Callers start over with a fresh client, which recovers more surely than kafkajs's long retries do.
    retry: { retries: 4, initialRetryTime: 100, maxRetryTime: 1000 },
    logLevel: log ? logLevel.WARN : logLevel.NOTHING,
    logCreator: () => (entry) => log?.debug({ from: 'kafkajs', error: entry.log.error as unknown }, entry.log.message),
    ...options,
  });
  return Object.assign(kafka, {
    cut(): void {
      givenUp = new Error('the connection was given up');
      for (const socket of sockets) socket.destroy(givenUp);
    },
  });
}

export function receivedMessage(topic: string, partition: number, message: KafkaMessage): ReceivedMessage {
  const { offset, timestamp, key, value } = message;
  // kafkajs gathers repeated headers in a list, where one named like a member of Object finds that member too.
  const headers: Headers = [];
  for (const [name, values] of Object.entries<unknown>(message.headers ?? {})) {
    for (const one of Array.isArray(values) ? (values as unknown[]) : [values])
      if (one === null || Buffer.isBuffer(one)) headers.push([name, one]);
  }
  return { topic, partition, offset, timestamp, key, value, headers };
}
