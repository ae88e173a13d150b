import { Client, type ClientConfig } from 'pg';
import { messageOf } from '../observability/log';
import { clientOptions, mayGoPlain, timeLimitsOf } from './address';
import { withAdvice } from './advice';
import { requireOwnSession } from './pooler';
import { setUpSession } from './session';

/** The server that a URL names, with what connecting to it has shown. */
export class Server {
  private plain = false;
  private ownSessions?: Promise<void>;

  constructor(readonly url: string) {}

  get options(): ClientConfig {
    return clientOptions(this.url, this.plain);
  }

  /** A connection of the caller's own, with no limit on a statement's time. */
  async connect(): Promise<Client> {
    const { idle_in_transaction_session_timeout } = timeLimitsOf(this.url);
    const client = await this.logIn();
    try {
      await this.setUp(client, { idle_in_transaction_session_timeout });
      return client;
    } catch (error) {
      void client.end();
      throw error;
    }
  }

  /** The check comes first, or the settings would stay behind in a session that others use. */
  async setUp(client: Client, limits: Record<string, number>): Promise<{ readOnly: boolean }> {
    await (this.ownSessions ??= requireOwnSession(client, () => this.logIn())).catch((error: unknown) => {
      this.doubtSessions();
      throw error;
    });
    return setUpSession(client, limits);
  }

  /** Has the next connection check for a pooler again. */
  doubtSessions(): void {
    this.ownSessions = undefined;
  }

  private async logIn(plain: boolean = false): Promise<Client> {
    const client = new Client(clientOptions(this.url, plain)).on('error', () => undefined);
    try {
      await client.connect();
      this.plain = plain;
      return client;
    } catch (error) {
      void client.end();
      if (!plain && mayGoPlain(this.url) && /does not support SSL/.test(messageOf(error))) return this.logIn(true);
      throw error;
    }
  }
}

/** For a command that needs one connection. Its error says what to change. */
export function connect(url: string): Promise<Client> {
  return new Server(url).connect().catch((error: unknown) => {
    throw new Error(`cannot connect to the database that DATABASE_URL names: ${withAdvice(error)}`, { cause: error });
  });
}
