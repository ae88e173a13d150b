import { relative } from 'node:path';
import { EXAMPLE_LINE_ID, EXAMPLE_TIME_UNIT, exampleOrder } from '../local/example-line';
import { EXAMPLE_SHOP_ID } from '../local/example-shop';
import { packagePath } from '../platform/package';
import type { PlanVersion } from '../service/plans/plan-version.schema';
import { planTable } from './plan-table';

interface Place {
  url: string;
  databaseUrl: string;
  kafkaBrokers: string | undefined;
  dataDir: string;
  secured: boolean;
}

type Hint = [label: string, text: string];

/** What `dev` prints once it is up: the example line's plan, if there is one, and what to try next. */
export function welcomeText(place: Place, examples: PlanVersion[] = []): string {
  const [example, shop] = [EXAMPLE_LINE_ID, EXAMPLE_SHOP_ID].map((id) => examples.find(({ lineId }) => lineId === id));
  const { url, databaseUrl, kafkaBrokers, dataDir } = place;
  const hints: Hint[] = [
    ['Dashboard', example ? `${url}/#/lines/${EXAMPLE_LINE_ID}` : `${url}/`],
    ...(shop ? [['Example shop', `${url}/#/lines/${EXAMPLE_SHOP_ID}`] as Hint] : []),
    ['API', `${url}/docs`],
    ...(example ? exampleHints(place, example.firstDate) : [['Lines', `${curl(place)} ${url}/v1/lines`] as Hint]),
    ...(kafkaBrokers ? [['Watch plans', `${ownCommand()} watch --brokers ${kafkaBrokers}`] as Hint] : []),
    ['Kafka', kafkaBrokers ?? 'none, so HTTP only'],
    ['PostgreSQL', databaseUrl],
  ];
  const width = Math.max(...hints.map(([label]) => label.length));
  return [
    ...(example
      ? [
          `\nThe example line ${EXAMPLE_LINE_ID}, version ${example.version}`,
          planTable(example.plan, { timeUnit: EXAMPLE_TIME_UNIT }),
        ]
      : []),
    `batch-planner is running at ${url}\n`,
    ...hints.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`),
    `\nCtrl-C stops it. The data stays in ${dataDir}`,
  ].join('\n');
}

function exampleHints(place: Place, firstDate: string): Hint[] {
  const line = `${place.url}/v1/lines/${EXAMPLE_LINE_ID}`;
  const order = `'${JSON.stringify(exampleOrder(firstDate))}'`;
  return [
    ['Latest plan', `${curl(place)} ${line}/plans/latest`],
    [
      'Send an order',
      place.kafkaBrokers
        ? `echo ${order} | ${ownCommand()} send - --brokers ${place.kafkaBrokers}`
        : `${curl(place)} -H 'Content-Type: application/json' -d ${order} ${line}/demand`,
    ],
  ];
}

function curl({ secured }: Place): string {
  return secured ? `curl -H 'Authorization: Bearer SECRET'` : 'curl';
}

/** By its path, since a checkout and a local install put no `batch-planner` on the PATH. */
function ownCommand(): string {
  const main = packagePath('dist', 'cli', 'main.js');
  const nearby = relative(process.cwd(), main);
  const path = nearby.startsWith('..') ? main : nearby;
  return `node ${/^[\w@./:\\-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`}`;
}
