import { grouped } from '../input/limits';
import type { Quantities } from '../input/quantities';
import type { Gap, LineRecovery, Recovery } from '../service/recovery/recovery';
import { printable } from './text-table';
import { counted, firstFew } from './understood-text';

const DATES_LISTED = 10;

export function recoveryText(recovery: Recovery): string {
  const { dryRun, messages, deadLetters, lines, skippedVersions } = recovery;
  const letters = deadLetters.again + deadLetters.new;
  const losses = lossesOf(recovery);
  const text = [
    dryRun
      ? `Kafka has ${counted(messages, 'message')} since the backup, ${grouped(letters)} of them dead letters.`
      : `Took in ${counted(messages, 'message')} since the backup, ${grouped(letters)} of them as dead letters.`,
    `${counted(lines.length, 'line')} published plans since the backup.`,
    ...lines.map(({ lineId, lostVersions: { from, to } }) => {
      const lost = from === to ? `version ${to} is` : `versions ${from} to ${to} are`;
      return `  ${lineId}: ${lost} not in the history, and the next is ${to + skippedVersions + 1}.`;
    }),
    ...(skippedVersions > 0 ? [`Every line leaves out ${counted(skippedVersions, 'more version number')}.`] : []),
    '',
    dryRun ? 'Kafka cannot give back:' : 'Not recovered:',
    ...losses.map((loss) => `- ${loss}`),
    '',
    dryRun
      ? 'This was a dry run: nothing was taken in, and no line was compared with its plans.'
      : 'Next: start `serve --roles api`, make up for what is listed, and then start the other roles.',
  ];
  return `${text.map(printable).join('\n')}\n`;
}

function lossesOf({ openDeadLetters, gaps, reusedIds, lines }: Recovery): string[] {
  return [
    'Whatever came over HTTP or the dashboard since the backup: settings, pins, files, demand, reports.',
    openDeadLetters > 0 &&
      `Whether dead letters were replayed or dismissed since. None was applied: decide on ${counted(openDeadLetters, 'open one')}.`,
    reusedIds.length > 0 &&
      `Kafka has two plans for ${firstFew(reusedIds)}. If the service has run since the restore, it has skipped ` +
        'messages: restore again, and run recover first.',
    ...gaps.map(gapText),
    ...lines.flatMap((line) => lineLosses(line).map((loss) => `${line.lineId}: ${loss}`)),
  ].filter((loss) => loss !== false);
}

function gapText({ topic, partition, cause, from, to }: Gap): string {
  const where = `${topic}, partition ${partition}`;
  if (cause === 'recreated')
    return `${where}: the topic is not the one that the backup read. All of it was read; the old one's end is lost.`;
  const offsets = `${where}: offsets ${from} to ${to}`;
  return cause === 'dropped'
    ? `${offsets} are past Kafka's retention. Have their producers send them again.`
    : `${offsets} were passed over. They are older than EVENT_RETENTION_DAYS, and taken to be in the backup.`;
}

function lineLosses(line: LineRecovery): string[] {
  const {
    missing,
    versionsNotOnKafka,
    demand = [],
    stock,
    closedUntil,
    products = [],
    daysWithoutProducts = [],
  } = line;
  return [
    missing && 'the line is not in the backup. Create it, and then replay its dead letters.',
    versionsNotOnKafka > 0 &&
      `Kafka lacks ${counted(versionsNotOnKafka, 'version')}, so a past day may rest on an earlier plan. Check its stock.`,
    products.length > 0 && `its last plan and its settings differ in the products ${firstFew(products)}.`,
    ...demand.slice(0, DATES_LISTED).map((day) => `demand on ${day.date} ${differenceText(day)}`),
    demand.length > DATES_LISTED &&
      `demand differs on ${counted(demand.length - DATES_LISTED, 'more date')}: see --json.`,
    closedUntil !== undefined && `it had moved on past ${closedUntil}, but that day has no report.`,
    stock !== undefined && `stock on the morning of ${stock.date} ${differenceText(stock)}`,
    daysWithoutProducts.length > 0 &&
      `its events were too large to say what went to the outlets on ${firstFew(daysWithoutProducts)}. Report a count.`,
  ].filter((loss) => loss !== false);
}

function differenceText({ published, recovered }: { published: Quantities; recovered: Quantities }): string {
  const parts = Object.entries(published).map(
    ([id, was]) => `${id} ${grouped(recovered[id]!)}, planned with ${grouped(was)}`,
  );
  return `is ${firstFew(parts, '; ')}.`;
}
