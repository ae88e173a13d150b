import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { findJava, mavenClasspath } from '../../../src/local/java';
import { KAFKA_VERSION } from '../../../src/local/kafka-java';
import { freePort } from '../../../src/local/ports';
import { startPostgres } from '../../../src/local/postgres';
import { packagePath } from '../../../src/platform/package';
import type { Check } from '../deploy/check';
import { query } from '../site';

export type Properties = Record<string, string>;

const JARS = [
  `org.apache.kafka:connect-runtime:${KAFKA_VERSION}`,
  `org.apache.kafka:connect-json:${KAFKA_VERSION}`,
  'io.debezium:debezium-connector-postgres:3.3.1.Final',
  'io.apicurio:apicurio-registry-utils-converter:2.6.8.Final',
  'org.slf4j:slf4j-simple:2.0.17',
  'org.slf4j:slf4j-api:2.0.17',
];

/** The ERP's own PostgreSQL, which lets Debezium follow it. Resolves to its address. */
export async function startErp(check: Check) {
  const options = { folder: join(check.folder, 'erp'), disposable: true };
  const first = await startPostgres(options);
  await query(first.url, 'ALTER SYSTEM SET wal_level = logical').finally(() => first.stop());
  const { url, stop } = await startPostgres(options);
  check.atEnd(stop);
  return url;
}

/** Kafka Connect, with one Debezium connector for each entry: the example's, with these properties changed. */
export async function startConnect(check: Check, erp: string, connectors: Record<string, Properties>) {
  const jars = await mavenClasspath(JARS, { onProgress: console.log });
  const java = findJava();
  await check.run([`${java}c`, '-cp', jars, '-d', 'classes', join(__dirname, 'AvroConverter.java')]);

  // Of two lines for a property, the later counts.
  const write = (name: string, properties: Properties, start = '') => {
    const lines = Object.entries(properties).map(([key, value]) => `${key}=${value}\n`);
    writeFileSync(join(check.folder, `${name}.properties`), start + lines.join(''));
    return `${name}.properties`;
  };
  const worker = write('worker', {
    'bootstrap.servers': process.env.KAFKA_BROKERS!,
    listeners: `http://127.0.0.1:${await freePort()}`,
    'offset.storage.file.filename': 'offsets',
    'plugin.discovery': 'only_scan',
    'key.converter': 'org.apache.kafka.connect.json.JsonConverter',
    'value.converter': 'org.apache.kafka.connect.json.JsonConverter',
  });
  const { hostname, port, username, password, pathname } = new URL(erp);
  const example = readFileSync(packagePath('examples', 'debezium', 'connector.properties'), 'utf8');
  const files = Object.entries(connectors).map(([name, changes], index) => {
    const own = { name, 'topic.prefix': name, 'slot.name': `slot_${index}`, 'publication.name': `tables_${index}` };
    const database = { hostname, port, user: username, password, dbname: pathname.slice(1) };
    const login = Object.entries(database).map(([key, value]) => [`database.${key}`, value]);
    return write(name, { ...own, ...Object.fromEntries(login), ...changes }, example);
  });
  return check.start([
    ...[java, '-Xmx512m', '-XX:TieredStopAtLevel=1', '-Dorg.slf4j.simpleLogger.defaultLogLevel=error'],
    ...['-cp', ['classes', jars].join(delimiter), 'org.apache.kafka.connect.cli.ConnectStandalone', worker, ...files],
  ]);
}
