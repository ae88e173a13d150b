import { Injectable } from '@nestjs/common';
import { identityOf } from '../lines/applied-events';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import type { ReceivedMessage } from '../../platform/kafka/message';

/**
 * The keys whose row has been deleted, so that the tombstone which follows is known for what it is. They are stored,
 * as the two may reach different replicas, and among the applied events, so that they are pruned with them.
 */
@Injectable()
export class SeenDeletes {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  idOf({ topic, key }: ReceivedMessage): string {
    return identityOf('delete', topic, key?.toString('base64') ?? '');
  }

  async has(id: string): Promise<boolean> {
    return (await this.database.prisma.appliedEvent.count({ where: { id } })) > 0;
  }

  async add(ids: Set<string>): Promise<void> {
    // In one order, so that two replicas cannot deadlock.
    const data = [...ids].sort().map((id) => ({ id, appliedAt: this.clock.now() }));
    await this.database.prisma.appliedEvent.createMany({ data, skipDuplicates: true });
  }
}
