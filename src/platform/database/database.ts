import { hash } from 'node:crypto';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient, type Prisma } from '../../generated/prisma/client';
import { Config } from '../config/config';
import { Health } from '../observability/health';
import { timeLimitsOf } from './address';
import { Server } from './connection';
import { Fitness } from './fitness';
import { Connections } from './pool';

export type Transaction = Prisma.TransactionClient;

// A statement with more is one of many forms that differ in the length of a list, which are not worth keeping.
const PARAMETERS_OF_A_PREPARED_STATEMENT = 40;

/** A named statement is planned once for each connection. Planning the service's queries takes longer than running them. */
function statementName({ sql, args }: { sql: string; args: unknown[] }): string {
  return args.length > PARAMETERS_OF_A_PREPARED_STATEMENT ? '' : hash('sha1', sql, 'base64');
}

@Injectable()
export class Database implements OnApplicationShutdown {
  readonly prisma: PrismaClient;
  readonly server: Server;
  private readonly connections: Connections;
  private readonly fitness: Fitness;

  constructor({ settings }: Config, health: Health) {
    this.server = new Server(settings.DATABASE_URL);
    this.connections = new Connections(this.server, settings.DATABASE_POOL_SIZE);
    this.fitness = new Fitness(this.connections);
    this.prisma = new PrismaClient({
      adapter: new PrismaPg(this.connections.pool, { statementNameGenerator: statementName }),
      // The other formats capture a stack for every query, in case it fails.
      errorFormat: 'minimal',
      transactionOptions: { maxWait: 10_000, timeout: 300_000 },
    });
    health.watch('database', async () => (await this.fitness.fault()) ?? true);
  }

  transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.prisma.$transaction(work);
  }

  /** A transaction whose reads all see one moment. */
  snapshot<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.prisma.$transaction(work, { isolationLevel: 'RepeatableRead' });
  }

  /** Whether it takes the service's writes. After a failover, its name may for a while lead to a standby. */
  async isUp(): Promise<boolean> {
    return (await this.fitness.fault()) === undefined;
  }

  /** Whether a transaction of this length can have passed PostgreSQL's limit on an idle one. */
  mayHaveIdledOut(ms: number): boolean {
    return ms >= (timeLimitsOf(this.server.url).idle_in_transaction_session_timeout || Infinity);
  }

  cutConnections(): void {
    this.connections.cut();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.prisma.$disconnect();
    await this.connections.pool.end();
  }
}
