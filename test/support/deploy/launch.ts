import { Command } from 'commander';
import { addMigrateCommand } from '../../../src/cli/migrate.command';
import { addServeCommand } from '../../../src/cli/serve.command';
import { loadConfig } from '../../../src/platform/config/config';
import { kafkaSettings } from '../../../src/platform/config/kafka-settings';
import { databaseSettings, serviceSettings } from '../../../src/platform/config/settings';
import { imageConfig } from './dockerfile';

const SETTINGS = ['NODE_ENV', ...Object.keys({ ...serviceSettings.shape, ...kafkaSettings.shape })];

/** Reads a container's arguments and environment with the service's own code, and throws where that would not start. */
export function readLaunch(args: string[], containerEnv: Record<string, string>) {
  const env = { ...imageConfig().env, ...containerEnv };
  const unknown = Object.keys(env).filter((name) => !SETTINGS.includes(name));
  if (unknown.length > 0) throw new Error(`The service has no setting ${unknown.join(', ')}`);

  const program = new Command().exitOverride();
  addServeCommand(program);
  addMigrateCommand(program);
  const [serve, migrate] = program.commands;
  let config;
  serve.action(({ roles }) => void (config = loadConfig({ ...env, ROLES: roles ?? env.ROLES })));
  migrate.action(() => void databaseSettings.parse(env));
  program.parse(args, { from: 'user' });
  return config as ReturnType<typeof loadConfig> | undefined;
}
