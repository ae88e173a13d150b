import { readFileSync } from 'node:fs';
import { get as httpGet, type IncomingMessage } from 'node:http';
import { get as httpsGet, type RequestOptions } from 'node:https';
import { json } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { z } from 'zod';
import { InputError } from '../../input/input-error';
import { AvroSchema } from '../../messages/avro';
import type { SchemaId, SchemaSource } from '../../messages/decode';
import { Config } from '../../platform/config/config';
import { Refusal } from '../../platform/http/refusal';
import { messageOf } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';

const ANSWER_MS = 5000;
const SCHEMAS_KEPT = 1000;
const REFERENCES = 100;
/** Answers about the schema that was asked for. Any other failure is the registry's, or lies in the settings. */
const NO_SUCH_SCHEMA = [400, 404, 422];

export type RegisteredSchema = ReturnType<SchemaSource>;

const answerSchema = z.object({
  schema: z.string(),
  schemaType: z.string().nullish(),
  references: z.array(z.object({ subject: z.string(), version: z.int() })).nullish(),
});

type Answer = z.infer<typeof answerSchema>;

/** No fault of the message, which must wait. */
export class RegistryOutage extends Refusal {
  constructor(cause: string) {
    super(503, `The Schema Registry cannot be used: ${cause}`, { 'retry-after': '2' });
  }
}

/** A client of Confluent's API, which other registries offer too. An id's schema never changes, so it is kept. */
@Injectable()
export class SchemaRegistry {
  private readonly addresses: string[];
  private readonly options: RequestOptions;
  private readonly kept = new Map<SchemaId, RegisteredSchema>();
  private readonly failures: Counter;

  constructor({ settings }: Config, metrics: Metrics) {
    const { SCHEMA_REGISTRY_USERNAME: user, SCHEMA_REGISTRY_PASSWORD: password, SCHEMA_REGISTRY_CA_FILE } = settings;
    this.addresses = settings.SCHEMA_REGISTRY_URL.map((address) => address.replace(/\/+$/, ''));
    if (!user !== !password)
      throw InputError.at(`SCHEMA_REGISTRY_${user ? 'PASSWORD' : 'USERNAME'}`, 'is required for basic authentication');
    if (!this.isSet && (user ?? SCHEMA_REGISTRY_CA_FILE))
      throw InputError.at('SCHEMA_REGISTRY_URL', 'is required with the other SCHEMA_REGISTRY settings');
    this.options = {
      headers: { accept: 'application/vnd.schemaregistry.v1+json, application/json' },
      ...(user && { auth: `${user}:${password}` }),
      ca: SCHEMA_REGISTRY_CA_FILE && readAuthority(SCHEMA_REGISTRY_CA_FILE),
    };
    this.failures = metrics.counter('schema_registry_failures_total', 'Times that the registry could not be used.');
  }

  get isSet(): boolean {
    return this.addresses.length > 0;
  }

  known(id: SchemaId): RegisteredSchema | undefined {
    return this.kept.get(id);
  }

  /** Throws an InputError for an id that the registry does not know, and otherwise a RegistryOutage. */
  async fetch(id: SchemaId): Promise<RegisteredSchema> {
    const name = `the schema ${id}`;
    const answer = await this.ask(`schemas/${typeof id === 'number' ? 'ids' : 'guids'}/${id}`, name);
    const { schemaType } = answer;
    const schema =
      schemaType === 'JSON' || schemaType === 'PROTOBUF'
        ? schemaType
        : new AvroSchema(name, await this.withReferences(answer, new Set()));
    if (this.kept.size >= SCHEMAS_KEPT) this.kept.delete(this.kept.keys().next().value!);
    this.kept.set(id, schema);
    return schema;
  }

  /** Each schema once, after those that it needs. */
  private async withReferences({ schema, references }: Answer, seen: Set<string>): Promise<string[]> {
    const texts: string[] = [];
    for (const { subject, version } of references ?? []) {
      const path = `subjects/${encodeURIComponent(subject)}/versions/${version}`;
      if (seen.has(path)) continue;
      if (seen.add(path).size > REFERENCES)
        throw InputError.at('', `its schema refers to more than the limit of ${REFERENCES} others`);
      // A version that has been deleted still describes the messages that were written with it.
      const answer = await this.ask(`${path}?deleted=true`, `version ${version} of ${subject}`);
      texts.push(...(await this.withReferences(answer, seen)));
    }
    return [...texts, schema];
  }

  private async ask(path: string, name: string): Promise<Answer> {
    const causes: string[] = [];
    for (const address of this.addresses) {
      const url = new URL(`${address}/${path}`);
      try {
        return await this.request(url, name);
      } catch (error) {
        if (error instanceof InputError) throw error;
        // The origin, since the address may hold a password.
        causes.push(`${url.origin}: ${messageOf(error)}`);
      }
    }
    this.failures.inc();
    throw new RegistryOutage(causes.join('; '));
  }

  private async request(url: URL, name: string): Promise<Answer> {
    const signal = AbortSignal.timeout(ANSWER_MS);
    const get = url.protocol === 'https:' ? httpsGet : httpGet;
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(url, { ...this.options, signal }, resolve).on('error', (error) =>
        reject(signal.aborted ? new Error(`no answer within ${ANSWER_MS / 1000} s`) : error),
      );
    });
    const status = response.statusCode!;
    const answer = answerSchema.safeParse(await json(response).catch(() => undefined));
    if (status === 200 && answer.success) return answer.data;
    if (NO_SUCH_SCHEMA.includes(status)) {
      const advice = "Check that SCHEMA_REGISTRY_URL is the producer's registry, then replay this event";
      throw InputError.at('', `the Schema Registry does not know ${name}. ${advice}`);
    }
    if (status === 401 || status === 403)
      throw new Error(`it answered ${status}; check SCHEMA_REGISTRY_USERNAME and SCHEMA_REGISTRY_PASSWORD`);
    throw new Error(status === 200 ? 'its answer holds no schema' : `it answered ${status}`);
  }
}

function readAuthority(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw InputError.at('SCHEMA_REGISTRY_CA_FILE', `cannot be read: ${messageOf(error)}`);
  }
}
