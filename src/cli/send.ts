import { quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { looksLikeJson } from '../input/json';
import { parseInput } from '../input/parse';
import { lineId } from '../ledger/line/settings.schema';
import { requireKafkaConfig } from '../platform/config/kafka-config';
import type { DemandOptions } from '../spreadsheets/sheet-options.schema';
import { inFile, readInput } from './files';
import { postDemand, serviceAddress, type Answer } from './send-http';
import { readJsonUpdates, readSheetUpdates, requiredLine } from './send-input';
import { notesOf, previewText, unnamedText, updatesSummary, updatesText } from './send-text';
import type { SendFlags } from './send-flags';
import { sheetOptionsOf } from './sheet-flags';
import { showStatus, tell } from './status-line';
import { counted, firstFew, understoodLines, understoodText } from './understood-text';

export async function runSend(file: string, flags: SendFlags): Promise<void> {
  if (flags.line !== undefined) parseInput(lineId, flags.line, ['--line']);
  const options = await sheetOptionsOf(flags);
  await (flags.url === undefined ? overKafka : overHttp)(file, flags, options);
}

function isJson(file: string, bytes: Buffer): boolean {
  return /\.json$/i.test(file) || looksLikeJson(bytes);
}

async function overKafka(file: string, { mode, ...rest }: SendFlags, options: DemandOptions): Promise<void> {
  if (mode === 'snapshot')
    throw InputError.at('--mode', 'snapshot needs --url: only the service knows which dates are open and hold demand');
  const flags = { ...rest, mode };
  const kafka = flags.dryRun ? undefined : requireKafkaConfig(process.env, flags.brokers);
  const { updates, understood, leftOut } = await readInput(file, (bytes) =>
    isJson(file, bytes) ? readJsonUpdates(bytes, flags) : readSheetUpdates(bytes, flags, options),
  );
  tell(leftOut);
  if (!kafka) {
    const more = 'With --url, a dry run also shows what they would overwrite.';
    const read = understood ? understoodText(understood) : updatesText(updates);
    return void process.stdout.write(`${read}\nWould send ${updatesSummary(updates)}. ${more}\n`);
  }

  if (understood) tell(understoodLines(file, understood));
  const brokers = kafka.brokers.join(',');
  showStatus(`Sending to ${brokers}`);
  try {
    const { publishDemand } = await import('../service/demand/publish-demand.js');
    await publishDemand(kafka, updates);
  } catch (error) {
    const { message } = error as Error;
    const fault = /^Connection (error|timeout)|^Closed connection/.test(message)
      ? `no Kafka broker answers at ${brokers} (${message}). Check the address and the TLS settings`
      : `Kafka at ${brokers} did not take all of the demand (${message})`;
    throw new Error(`${fault}. It is safe to send the file again.`, { cause: error });
  } finally {
    showStatus('');
  }
  process.stdout.write(`Sent ${updatesSummary(updates)} to the topic ${kafka.topics.demand}.\n`);
}

async function overHttp(file: string, flags: SendFlags, options: DemandOptions): Promise<void> {
  const service = serviceAddress(flags.url!);
  const query = { ...options, mode: flags.mode, dryRun: flags.dryRun ? 'true' : undefined };
  const mode = flags.mode === 'snapshot' ? 'replace' : flags.mode;
  const bodies = await readInput(file, (bytes): [string, Buffer | string][] => {
    // The service reads a spreadsheet itself, as it knows the line's products.
    if (!isJson(file, bytes)) return [[requiredLine(flags.line), bytes]];
    const { updates, leftOut } = readJsonUpdates(bytes, { ...flags, mode });
    tell(leftOut);
    const lines = new Set(updates.map((update) => update.lineId));
    return [...lines].map((id) => [id, JSON.stringify(updates.filter((update) => update.lineId === id))]);
  });
  for (const [id, body] of bodies) report(file, id, await inFile(file, () => postDemand(service, id, body, query)));
}

function report(file: string, id: string, answer: Answer): void {
  const { understood } = answer;
  tell(notesOf(answer));
  if ('overwrites' in answer)
    return void process.stdout.write(
      (understood ? `${understoodText(understood)}\n` : '') +
        previewText(id, answer) +
        (understood ? unnamedText(answer) : ''),
    );

  if (understood) tell(understoodLines(file, understood));
  if (understood?.unknownProducts.length)
    tell([`Not products of the line, so stored but not planned: ${firstFew(understood.unknownProducts.map(quoted))}.`]);
  const changed = counted(answer.changedDates.length, 'date');
  process.stdout.write(`Stored ${counted(answer.accepted, 'update')} for ${id}; ${changed} changed.\n`);
}
