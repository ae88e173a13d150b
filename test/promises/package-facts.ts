import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { kafkaSettings } from '../../src/platform/config/kafka-settings';
import { serviceSettings } from '../../src/platform/config/settings';
import { COMMAND } from '../support/service-process';

/** What the built library exports: each function's signature, and each type's fields. */
export function exportFacts(): string[] {
  const entry = join(COMMAND, '..', '..', 'solver', 'index.d.ts');
  const program = ts.createProgram([entry], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!).flatMap((exported) => {
    const symbol = checker.getAliasedSymbol(exported);
    const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
    const fields = symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [
      '',
      ...signatures.map(({ parameters }) => `(${parameters.map(({ name }) => name).join(', ')})`),
      ...fields.map(({ name, flags }) => `.${name}${flags & ts.SymbolFlags.Optional ? '?' : ''}`),
    ].map((part) => `export ${exported.name}${part}`);
  });
}

export async function flagFacts(): Promise<string[]> {
  const help = async (...args: string[]) =>
    (await promisify(execFile)(process.execPath, [COMMAND, ...args, '--help'])).stdout;
  const commands = (await help()).split('Commands:')[1]!.match(/(?<=^ {2})(?!help)\w+/gm)!;
  const facts = [];
  for (const command of commands) {
    const flags = (await help(command)).match(/(?<=^ {2}(-\w, )?)--[\w-]+( <)?/gm)!;
    facts.push(...flags.map((flag) => `command ${command} ${flag.replace('<', 'VALUE')}`));
  }
  return facts;
}

export function settingFacts(): string[] {
  return Object.entries({ ...serviceSettings.shape, ...kafkaSettings.shape }).map(([name, schema]) => {
    const { success, data } = schema.safeParse(undefined);
    return `setting ${name} ${success ? `is ${JSON.stringify(data) ?? 'unset'} by default` : 'is required'}`;
  });
}
