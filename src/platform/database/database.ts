import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient, type Prisma } from '../../generated/prisma/client';
import { Config } from '../config/config';
import { Health } from '../observability/health';
import { timeLimitsOf } from './address';
import { Server } from './connection';
import { Fitness } from './fitness';
import { Connections } from './pool';
import { DirectStatements, statementName, type Statements } from './statements';

export type Transaction = Prisma.TransactionClient;

@Injectable()
export class Database implements OnApplicationShutdown {
  readonly prisma: PrismaClient;
  /** For the busy paths, on the same pool. */
  readonly direct: Statements;
  readonly server: Server;
  private readonly connections: Connections;
  private readonly fitness: Fitness;

  constructor({ settings }: Config, health: Health) {
    this.server = new Server(settings.DATABASE_URL);
    this.connections = new Connections(this.server, settings.DATABASE_POOL_SIZE);
    this.fitness = new Fitness(this.connections);
    this.direct = new DirectStatements(this.connections.pool);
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

  directTransaction<Result>(work: (tx: Statements) => Promise<Result>): Promise<Result> {
    return DirectStatements.transaction(this.connections.pool, work);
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
