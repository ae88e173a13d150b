import { operationsOf } from '../support/documents';

type Direction = 'takes' | 'gives';

/** Shapes that come only to a client that has itself sent a new field or parameter. */
const OPT_IN = ['LineProduct', 'ProductRow', 'ShopProblem', 'ShopValue'];

/**
 * The API documents as sentences, worded so that a change which breaks a client makes one of them untrue, and a change
 * which only adds leaves them all true.
 */
export function apiFacts(openapi: any, asyncapi: any): string[] {
  const [http, kafka] = [new SchemaFacts(openapi), new SchemaFacts(asyncapi)];
  for (const { method, path, operation } of operationsOf(openapi)) {
    const route = `${method} ${path}`;
    const parameters: any[] = operation.parameters;
    http.facts.add(`${route}: ${operation.description ?? 'open'}`);
    http.add('takes', `${route} parameters`, {
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
      required: parameters.filter(({ required }) => required).map(({ name }) => name),
    });
    for (const [type, { schema }] of Object.entries<any>(operation.requestBody?.content ?? {}))
      http.add('takes', `${route} ${type}`, schema);
    for (const [status, { content }] of Object.entries<any>(operation.responses)) {
      if (status !== 'default') http.facts.add(`${route} answers ${status}`);
      for (const [type, { schema }] of Object.entries<any>(content ?? {}))
        http.add('gives', status === 'default' ? `an error ${type}` : `${route} ${status} ${type}`, schema);
    }
  }
  for (const { action, channel } of Object.values<any>(asyncapi.operations)) {
    const { address, messages } = asyncapi.channels[channel.$ref.split('/').at(-1)];
    for (const [name, message] of Object.entries<any>(messages))
      for (const part of ['headers', 'payload'].filter((part) => message[part]))
        kafka.add(action === 'send' ? 'gives' : 'takes', `topic ${address} ${name} ${part}`, message[part]);
  }
  return [...new Set([...http.facts, ...kafka.facts])];
}

/** The promised facts that no longer hold. A body that needs fewer fields than it did still needs only those. */
export function brokenPromises(facts: string[], promised: string[]): string[] {
  const needs = (fact: string) => /^(.*): needs only \[(.*)\]$/.exec(fact);
  const needsLess = (promise: string) => {
    const [, place, fields = ''] = needs(promise) ?? [];
    const isWithin = (list: string) => list === '' || list.split(',').every((name) => fields.split(',').includes(name));
    return place !== undefined && facts.some((fact) => needs(fact)?.[1] === place && isWithin(needs(fact)![2]!));
  };
  const holding = new Set(facts);
  return promised.filter((promise) => !holding.has(promise) && !needsLess(promise));
}

class SchemaFacts {
  readonly facts = new Set<string>();

  constructor(private readonly document: any) {}

  add(direction: Direction, place: string, schema: any) {
    const say = (fact: string) => this.facts.add(`${direction} ${place}: ${fact}`);
    const forms: any[] = schema.anyOf ?? schema.oneOf ?? schema.allOf ?? [];
    const kinds = [schema, ...forms].flatMap((form) => form.$ref?.split('/').at(-1) ?? form.type ?? []);
    // What is taken may widen, and what is given may not.
    if (direction === 'takes') kinds.forEach(say);
    else if (kinds.length > 0) say(kinds.filter((kind) => !OPT_IN.includes(kind)).join(' or ') || kinds.join(' or '));
    for (const form of [schema, ...forms]) this.addParts(direction, place, form, say);
  }

  private addParts(direction: Direction, place: string, schema: any, say: (fact: string) => void) {
    const { $ref, properties, required = [], items, additionalProperties } = schema;
    const named = $ref?.split('/').at(-1);
    if (named) this.add(direction, named, this.document.components.schemas[named]);
    for (const value of schema.enum ?? ('const' in schema ? [schema.const] : [])) say(`may be ${value}`);
    if (schema.default !== undefined) say(`is ${JSON.stringify(schema.default)} by default`);
    if (direction === 'gives') for (const name of required) say(`always has ${name}`);
    else if (properties) say(`needs only [${required}]`);
    for (const [name, property] of Object.entries(properties ?? {})) this.add(direction, `${place} .${name}`, property);
    if (items) this.add(direction, `${place} []`, items);
    if (typeof additionalProperties === 'object') this.add(direction, `${place} .*`, additionalProperties);
  }
}
