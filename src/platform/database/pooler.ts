import type { Client } from 'pg';
import { promptly } from './session';

const ROUNDS = 3;

export class SharedSessions extends Error {
  override message =
    'DATABASE_URL leads to a pooler in transaction or statement mode. The service needs LISTEN, prepared statements ' +
    'and session settings: connect to PostgreSQL directly, or set pool_mode = session';
}

/** Throws where a pooler lends a server's session to several clients in turn. `another` opens a second connection. */
export async function requireOwnSession(client: Client, another: () => Promise<Client>): Promise<void> {
  // A pooler makes up the process id that it gives at the login.
  if ((await backendOf(client)) === (client as Client & { processID: number }).processID) return;
  // Some proxies give a client a session of its own only once it has changed a setting.
  await client.query(promptly(`SET batch_planner.session = 'own'`));
  const own = await backendOf(client);
  const other = await another();
  try {
    // A pooler that lends the session last used gives both the same. One that takes turns gives the first another.
    for (let round = 0; round < ROUNDS; round++)
      if ((await backendOf(client)) !== own || (await backendOf(other)) === own) throw new SharedSessions();
  } finally {
    await other.end();
  }
}

async function backendOf(client: Client): Promise<number> {
  return (await client.query<{ pid: number }>(promptly('SELECT pg_backend_pid() AS pid'))).rows[0]!.pid;
}
