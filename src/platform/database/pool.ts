import { Socket } from 'node:net';
import { Client, Pool, type ClientBase, type ClientConfig, type DatabaseError, type QueryConfig } from 'pg';
import { timeLimitsOf } from './address';
import type { Server } from './connection';
import { SWAPPED_SESSION } from './outage';

// Without a limit, a connection that went silent would hold its caller for ever. The server's own limit comes first.
const SILENCE_AFTER_LIMIT_MS = 2000;
const READ_ONLY_STATE = '25006';
const DISK_FULL_STATE = '53100';

/** The pool, which keeps only connections that are fit for the next caller. */
export class Connections {
  readonly pool: Pool;
  /** By `performance.now()`. */
  diskFullAt?: number;
  private readonly sockets = new Set<Socket>();
  private readonly unfit = new WeakSet<ClientBase>();

  constructor(
    private readonly server: Server,
    size: number,
  ) {
    const limits = timeLimitsOf(server.url);
    const options = (): ClientConfig => ({
      ...server.options,
      query_timeout: limits.statement_timeout && limits.statement_timeout + SILENCE_AFTER_LIMIT_MS,
      stream: () => this.newSocket(),
    });
    this.pool = new Pool({
      max: size,
      connectionTimeoutMillis: server.options.connectionTimeoutMillis,
      Client: class extends SchemalessClient {
        constructor() {
          super(options());
        }
      },
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, which its types leave out.
      onConnect: (client) => this.setUp(client as Client, limits),
    });
    // A lost connection fails the query that uses it. Unheard, its error event would also end the process.
    this.pool.on('error', () => undefined);
    // Prisma hands a connection back even where its ROLLBACK timed out. The next user would commit that half transaction.
    this.pool.on('release', (_error, client) => {
      if (this.unfit.has(client) || client.getTransactionStatus() !== 'I') void (client as unknown as Client).end();
    });
  }

  /** For when the server has gone silent: fails all queries now, rather than each connection at its own time limit. */
  cut(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  /** A connection to a standby serves one caller, so that the next finds the primary once the name leads there. */
  private async setUp(client: Client, limits: Record<string, number>): Promise<void> {
    client.on('error', () => undefined);
    client.connection.on('errorMessage', ({ code = '' }: DatabaseError) => {
      if (code === DISK_FULL_STATE) this.diskFullAt = performance.now();
      if (SWAPPED_SESSION.test(code)) this.server.doubtSessions();
      if (SWAPPED_SESSION.test(code) || code === READ_ONLY_STATE) this.unfit.add(client);
    });
    if ((await this.server.setUp(client, limits)).readOnly) this.unfit.add(client);
  }

  private newSocket(): Socket {
    const socket = new Socket();
    this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    return socket;
  }
}

/**
 * Prisma names the schema `public` before each table, and can be told another only before it connects. Without the name,
 * its queries find the tables as the service's own SQL does. Values travel apart from the text, and are not touched.
 */
class SchemalessClient extends Client {
  override query(query: unknown, ...rest: unknown[]): never {
    const { text } = query as Partial<QueryConfig>;
    const schemaless = text ? { ...(query as QueryConfig), text: text.replaceAll('"public".', '') } : query;
    return (super.query as (...args: unknown[]) => never)(schemaless, ...rest);
  }
}
