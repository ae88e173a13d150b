import { once } from 'node:events';
import { connect } from 'node:net';
import { createParser } from 'eventsource-parser';
import type { Api, Line } from './api';
import type { Site } from './site';

/** Opens /v1/plan-events. `events` grows as they arrive. */
export async function openEventStream(api: Api, query = '', headers: Record<string, string> = {}) {
  const abort = new AbortController();
  const response = await fetch(`${api.url}/v1/plan-events${query}`, {
    headers: { ...api.headers, ...headers },
    signal: abort.signal,
  });
  const events: { id?: string; event: any }[] = [];
  const parser = createParser({ onEvent: ({ id, data }) => events.push({ id, event: JSON.parse(data) }) });
  const ended = (async () => {
    const decoder = new TextDecoder();
    for await (const chunk of response.body as any) parser.feed(decoder.decode(chunk, { stream: true }));
  })().catch(() => undefined);
  return { response, events, ended, close: () => abort.abort() };
}

/** Gives the line a history of versions as large as an event may be. */
export function lengthen(site: Site, line: Line, versions: number) {
  return site.sql(`
    CREATE TEMP TABLE copies AS SELECT plan_versions.*, n FROM plan_versions, generate_series(2, ${versions}) AS n;
    UPDATE copies SET version = n, plan = repeat(' ', 880000) || plan;
    ALTER TABLE copies DROP n;
    INSERT INTO plan_versions SELECT * FROM copies;
    UPDATE lines SET latest_version = ${versions} WHERE id = '${line.id}'`);
}

export async function readerThatNeverReads(api: Api, line: Line) {
  const { hostname, port } = new URL(api.url);
  const socket = connect(Number(port), hostname).on('error', () => undefined);
  socket.write(`GET /v1/plan-events?lineId=${line.id} HTTP/1.1\r\nHost: localhost\r\nLast-Event-ID: 0\r\n\r\n`);
  await once(socket, 'readable');
  return { close: () => socket.destroy() };
}
