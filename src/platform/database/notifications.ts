import { EventEmitter } from 'node:events';
import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import type { Client } from 'pg';
import { DeadlineError, withDeadline } from '../deadline';
import { Loop } from '../loop';
import { Log } from '../observability/log';
import { withAdvice } from './advice';
import { Database } from './database';
import { SharedSessions } from './pooler';
import { READ_ONLY } from './session';

const SIGNALS = ['line_changed', 'version_stored', 'dead_letter_stored'] as const;
export type Signal = (typeof SIGNALS)[number];

const PING_EVERY_MS = 2000;
const SILENCE_MS = 5000;

/** Wakes every replica when another commits work for it. Signals can be lost, so whoever listens also polls. */
@Injectable()
export class Notifications implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly loop: Loop;
  private client?: Client;

  constructor(
    private readonly database: Database,
    log: Log,
  ) {
    this.loop = new Loop('Listening to PostgreSQL', log, PING_EVERY_MS, () => this.stayConnected());
  }

  /** `resumed` comes after a gap in which signals may have been missed. Returns the way to stop listening. */
  on(signal: Signal | 'resumed', listener: (payload: string) => void): () => void {
    this.events.on(signal, listener);
    return () => this.events.off(signal, listener);
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.stayConnected().catch((error: unknown) => {
      if (error instanceof SharedSessions) throw error;
    });
    this.loop.start();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.loop.stop();
    this.drop();
  }

  private async stayConnected(): Promise<void> {
    try {
      if (this.client) await ping(this.client);
      else await this.connect();
    } catch (error) {
      // This connection waits for no lock and no pool, so its silence is the server's or the network's.
      if (error instanceof DeadlineError) this.database.cutConnections();
      this.drop();
      throw error;
    }
  }

  private async connect(): Promise<void> {
    const client = (this.client = await this.database.server.connect().catch((error: unknown) => {
      throw error instanceof SharedSessions ? error : new Error(withAdvice(error), { cause: error });
    }));
    client.on('error', () => this.loop.wake());
    client.on('notification', ({ channel, payload }) => this.events.emit(channel, payload));
    await ping(client);
    await withDeadline(SILENCE_MS, 'PostgreSQL', client.query(SIGNALS.map((signal) => `LISTEN ${signal}`).join(';')));
    this.events.emit('resumed', '');
  }

  private drop(): void {
    this.client?.end().catch(() => undefined);
    this.client = undefined;
  }
}

/** Signals come only from the server that takes the writes. */
async function ping(client: Client): Promise<void> {
  const { rowCount: readOnly } = await withDeadline(
    SILENCE_MS,
    'PostgreSQL',
    client.query(`SELECT WHERE ${READ_ONLY}`),
  );
  if (readOnly) throw new Error('the database is read-only, as a standby is');
}
