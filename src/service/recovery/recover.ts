import 'reflect-metadata';
import { Module, type INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { InputError } from '../../input/input-error';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { migrate } from '../../platform/database/migrate';
import { Brokers } from '../../platform/kafka/brokers';
import { createLog } from '../../platform/observability/log';
import { PlatformModule } from '../../platform/platform.module';
import { IntakeModule } from '../intake/intake.module';
import { LineChanges } from '../lines/line-changes';
import { askForAPlan, raiseFloor, usedVersions } from './adopt-plans';
import { FromKafka } from './from-kafka';
import type { Recovery, RecoveryOptions } from './recovery';

@Module({ imports: [IntakeModule] })
class RecoveryModule {}

/** Makes a restored database catch up with Kafka. Nothing else may work on it meanwhile. Cut short, it can be run again. */
export async function recover({ settings, kafka }: Config, options: RecoveryOptions): Promise<Recovery> {
  if (settings.MIGRATE) await migrate(settings.DATABASE_URL);
  // With no role, nothing plans, publishes or prunes.
  const config = new Config({ ...settings, ROLES: [] }, kafka);
  const platform = PlatformModule.with(config, createLog('silent'), options.clock ?? new Clock());
  const app = await NestFactory.createApplicationContext(
    { module: RecoveryModule, imports: [platform] },
    { logger: false, abortOnError: false },
  );
  const brokers = kafka && new Brokers(kafka);
  try {
    const { prisma } = app.get(Database);
    if ((await prisma.line.count()) === 0)
      throw InputError.at('', 'the database that DATABASE_URL names has no line: restore the backup into it first');
    const found = brokers ? await new FromKafka(app, brokers, kafka, options).run() : WITHOUT_KAFKA;
    if (options.skipVersions > 0 && !options.dryRun) await skipVersions(app, options.skipVersions);
    const openDeadLetters = await prisma.deadLetter.count({ where: { state: 'open' } });
    return { dryRun: options.dryRun, ...found, skippedVersions: options.skipVersions, openDeadLetters };
  } finally {
    brokers?.close();
    await app.close();
  }
}

const WITHOUT_KAFKA = { messages: 0, deadLetters: { again: 0, new: 0 }, gaps: [], reusedIds: [], lines: [] };

function skipVersions(app: INestApplicationContext, count: number): Promise<void> {
  return app.get(LineChanges).make(async (change) => {
    const used = await usedVersions(change.tx);
    await change.lock([...used.keys()]);
    for (const [lineId, version] of used) {
      await raiseFloor(change.tx, lineId, version + count);
      if (change.lines.has(lineId)) askForAPlan(change, lineId);
    }
  });
}
