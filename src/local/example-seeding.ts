import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DateTime } from 'luxon';
import { EXAMPLE_LINE_ID, exampleStory } from './example-line';
import { exampleStatus, playStep, type ExampleTarget } from './example-player';
import { EXAMPLE_SHOP_ID, shopStory } from './example-shop';
import type { ExampleStep } from './example-steps';

export interface Example {
  lineId: string;
  /** As in "an example line". */
  kind: string;
  /** In the data folder: how far the seeding has come. */
  fileName: string;
  story: (today: string, timeZone: string) => ExampleStep[];
}

export const EXAMPLES: Example[] = [
  { lineId: EXAMPLE_LINE_ID, kind: 'line', fileName: 'example.json', story: exampleStory },
  { lineId: EXAMPLE_SHOP_ID, kind: 'shop', fileName: 'example-shop.json', story: shopStory },
];

/** The day is kept, so that a seeding which is finished on a later day still tells the same story. */
interface Seeding {
  today: string;
  timeZone: string;
  /** Absent once all steps are taken, which then also holds for a later release with a longer story. */
  nextStep?: number;
}

/** Seeds an example unless that is done, going on from where an interrupted seeding stopped. */
export async function seedExample(
  { kind, fileName, story }: Example,
  target: ExampleTarget,
  dataDir: string,
  onProgress: (step: string) => void,
): Promise<void> {
  const file = join(dataDir, fileName);
  const save = (seeding: Seeding): void => {
    writeFileSync(`${file}.new`, JSON.stringify(seeding), { flush: true });
    renameSync(`${file}.new`, file);
  };

  if (!(await exampleStatus(target))) {
    const now = DateTime.local();
    save({ today: now.toISODate(), timeZone: now.zoneName ?? 'UTC', nextStep: 0 });
  }
  // A line of this id that was not seeded here is the user's own.
  if (!existsSync(file)) return;
  const { nextStep, today, timeZone } = JSON.parse(readFileSync(file, 'utf8')) as Seeding;
  if (nextStep === undefined) return;

  onProgress(`Making an example ${kind}, with its demand sent over ${target.publish ? 'Kafka' : 'HTTP'}`);
  for (const [index, step] of [...story(today, timeZone).entries()].slice(nextStep)) {
    save({ today, timeZone, nextStep: index });
    await playStep(target, step);
  }
  save({ today, timeZone });
}
