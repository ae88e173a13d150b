import { messageOf } from '../observability/log';

const ADVICE: [RegExp, string][] = [
  [/does not support SSL/, 'Turn TLS on at the server, or set sslmode=prefer.'],
  [/no encryption|SSL off|SSL required/, 'If the server wants TLS, add sslmode=verify-full or sslmode=require.'],
  [/altnames|cert's CN/, 'Connect by the name on the certificate, or set sslmode=verify-ca with sslrootcert.'],
  [/self.signed|unable to (verify|get)/, "Name the file of the server's authority in sslrootcert."],
  [/valid client certificate/, 'Name its files in sslcert and sslkey.'],
  [/unsupported startup parameter/, 'A pooler refuses it: take options out of DATABASE_URL, and unset PGOPTIONS.'],
  [
    /permission denied for schema|no schema has been selected/,
    'Make the role the owner of the database, or GRANT USAGE, CREATE ON SCHEMA public to it.',
  ],
  [/must be owner|permission denied for table/, 'Run "batch-planner migrate" as the role that owns the tables.'],
];

/** The message of an error in connecting or migrating, with the cure where it is known. */
export function withAdvice(error: unknown): string {
  const message = messageOf(error);
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  return advice ? `${message}. ${advice}` : message;
}
