import { hash } from 'node:crypto';
import { types, type ClientBase, type CustomTypesConfig, type Pool, type QueryResult } from 'pg';
import { Prisma } from '../../generated/prisma/client';

/** What code that is written in SQL alone needs. Prisma's client and its transactions fit it. */
export interface Statements {
  $queryRaw<Rows>(text: TemplateStringsArray, ...values: unknown[]): Promise<Rows>;
  $executeRaw(text: TemplateStringsArray, ...values: unknown[]): Promise<number>;
}

// A statement with more is one of many forms that differ in the length of a list, which are not worth keeping.
const PARAMETERS_OF_A_PREPARED_STATEMENT = 40;

/** A named statement is planned once for each connection. Planning the service's queries takes longer than running them. */
export function statementName({ sql, args }: { sql: string; args: unknown[] }): string {
  return args.length > PARAMETERS_OF_A_PREPARED_STATEMENT ? '' : nameOf(sql);
}

function nameOf(sql: string): string {
  return hash('sha1', sql, 'base64');
}

const AS_PRISMA_READS_THEM: CustomTypesConfig = {
  getTypeParser: (oid: number): unknown => (oid === Number(types.builtins.INT8) ? BigInt : types.getTypeParser(oid)),
};

/**
 * Sends statements straight to the driver. For a short one, Prisma's layers take as long as PostgreSQL does. Each is kept
 * prepared, so its text must not grow with its data.
 */
export class DirectStatements implements Statements {
  constructor(private connection: Pool | ClientBase | undefined) {}

  static async transaction<Result>(pool: Pool, work: (tx: Statements) => Promise<Result>): Promise<Result> {
    const client = await pool.connect();
    const tx = new DirectStatements(client);
    try {
      await client.query('BEGIN');
      const result = await work(tx);
      // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
      if ((await client.query('COMMIT')).command !== 'COMMIT') throw new Error('the transaction was rolled back');
      return result;
    } catch (error) {
      await client.query('ROLLBACK').catch(() => undefined);
      throw error;
    } finally {
      tx.connection = undefined;
      client.release();
    }
  }

  async $queryRaw<Rows>(text: TemplateStringsArray, ...values: unknown[]): Promise<Rows> {
    return (await this.send(Prisma.sql(text, ...values))).rows as Rows;
  }

  async $executeRaw(text: TemplateStringsArray, ...values: unknown[]): Promise<number> {
    return (await this.send(Prisma.sql(text, ...values))).rowCount ?? 0;
  }

  private send({ text, values }: Prisma.Sql): Promise<QueryResult> {
    if (!this.connection) throw new Error('the transaction has ended');
    return this.connection.query({ name: nameOf(text), text, values, types: AS_PRISMA_READS_THEM });
  }
}
