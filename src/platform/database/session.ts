import type { ClientBase, QueryConfig } from 'pg';

const SESSION_QUERY_MS = 5000;

/** Whatever the server, the role or the URL's `options` say. */
const SETTINGS = {
  // Prisma writes and reads timestamps as ISO text in UTC, and bytes as hex.
  TimeZone: 'UTC',
  DateStyle: 'ISO',
  bytea_output: 'hex',
  extra_float_digits: '1',
  // Work that waited for a line's lock must see what its holder wrote.
  default_transaction_isolation: 'read committed',
  // Every query has its index. A plan that was prepared while a table was small must not read it whole once it has grown.
  enable_seqscan: 'off',
  // The penalty of the line above would count as work worth compiling.
  jit: 'off',
};

// The schema that has the tables, so that a change of search_path cannot hide them. Before the first migration, the first
// one on the path in which the role may create them.
const HOME_SCHEMA = `
  SELECT nspname
  FROM pg_namespace AS schema,
       array_position(current_schemas(false), nspname) AS place,
       LATERAL (
         SELECT count(*) = 2 AS filled FROM pg_class
         WHERE relnamespace = schema.oid AND relname IN ('plan_versions', 'planned_days')
       ) AS tables
  WHERE (filled OR place IS NOT NULL OR nspname = 'public') AND has_schema_privilege(schema.oid, 'USAGE')
  ORDER BY filled DESC, filled AND nspname = 'public' DESC, has_schema_privilege(schema.oid, 'CREATE') DESC, place
  LIMIT 1`;

export const READ_ONLY = `current_setting('transaction_read_only') = 'on'`;

/** Makes a new connection what the service's SQL takes it to be. */
export async function setUpSession(client: ClientBase, limits: Record<string, number>): Promise<{ readOnly: boolean }> {
  const { rows } = await client.query<{ readOnly: boolean }>(
    promptly(
      `SELECT ${READ_ONLY} AS "readOnly",
              set_config('search_path', quote_ident(coalesce((${HOME_SCHEMA}), 'public')), false),
              (SELECT count(set_config(key, value, false)) FROM json_each_text($1))`,
      [JSON.stringify({ ...SETTINGS, ...limits })],
    ),
  );
  return rows[0]!;
}

/** A query that waits for no lock, so that silence is the server's or the network's. */
export function promptly(text: string, values: unknown[] = []): QueryConfig {
  return { text, values, query_timeout: SESSION_QUERY_MS } as QueryConfig;
}
