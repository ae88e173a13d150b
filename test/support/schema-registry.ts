import { once } from 'node:events';
import { createServer as httpServer, type RequestListener } from 'node:http';
import { createServer as httpsServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export interface StoredSchema {
  schema: string;
  schemaType?: string;
  references?: { name: string; subject: string; version: number }[];
  subject?: string;
}

export const guidOf = (id: number) => `00000000-0000-4000-8000-${String(id).padStart(12, '0')}`;

export function withPrefix(id: number, body: Buffer | string) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(id, 1);
  return Buffer.concat([prefix, Buffer.from(body)]);
}

/**
 * Stands in for Confluent's Schema Registry, which no public package registry has. It answers the requests that
 * Confluent's serializers and the service make. A schema's id is its place in `schemas`, from 1.
 */
export async function startSchemaRegistry({ tls, login }: { tls?: ServerOptions; login?: string } = {}) {
  const registry = {
    url: '',
    schemas: [] as StoredSchema[],
    asked: [] as string[],
    /** While it is set, every request gets this status, or is cut off. */
    fault: undefined as number | 'hang up' | undefined,
    add: (schema: StoredSchema) => registry.schemas.push(schema),
    close() {
      server.close().closeAllConnections();
    },
  };

  const listener: RequestListener = async (request, response) => {
    const answer = (status: number, body: object) =>
      response
        .writeHead(status, { 'content-type': 'application/vnd.schemaregistry.v1+json' })
        .end(JSON.stringify(body));
    registry.asked.push(request.url!);
    if (registry.fault === 'hang up') return request.socket.destroy();
    if (registry.fault) return answer(registry.fault, { error_code: registry.fault });
    if (login && request.headers.authorization !== `Basic ${btoa(login)}`) return answer(401, { error_code: 401 });

    const [, collection, name = '', last] = request.url!.split('?')[0].split('/').map(decodeURIComponent);
    if (request.method === 'POST') registry.add({ ...((await json(request)) as StoredSchema), subject: name });
    const id =
      collection === 'subjects'
        ? registry.schemas.findLastIndex(({ subject }) => subject === name) + 1
        : Number(name === 'guids' ? last.slice(-12) : last);
    const found = registry.schemas[id - 1];
    if (found) answer(200, { ...found, id, guid: guidOf(id), version: 1 });
    else answer(404, { error_code: 40403, message: `Schema ${id} not found` });
  };

  const server = (tls ? httpsServer(tls, listener) : httpServer(listener)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  registry.url = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return registry;
}
