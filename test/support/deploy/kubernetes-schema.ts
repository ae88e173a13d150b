import { createRequire } from 'node:module';

const load = createRequire(__filename);
const MODELS: Record<string, string> = {
  'keda.sh': '@kubernetes-models/keda',
  'monitoring.coreos.com': '@kubernetes-models/prometheus-operator',
};

/** What the published schema of an object's kind finds wrong with it, and the fields that the schema does not know. */
export function schemaFaults(object: any): string[] {
  const { apiVersion, kind } = object;
  const models = MODELS[apiVersion.split('/')[0]] ?? 'kubernetes-models';
  // The schemas let unknown fields pass, which a cluster does not. Those are the ones that the validator never reads.
  const read = new Set<string>();
  try {
    load(`${models}/${apiVersion}/${kind}`)[kind].prototype.validate.call(watched(object, kind, read));
  } catch (error) {
    return [`${kind}: ${(error as Error).message}`];
  }
  return fieldsOf(object, kind)
    .filter((field) => !read.has(field))
    .map((field) => `${field} is unknown`);
}

function watched(value: any, path: string, read: Set<string>): any {
  if (typeof value !== 'object' || value === null) return value;
  return new Proxy(value, {
    get(target, key) {
      const field = `${path}.${String(key)}`;
      read.add(field);
      return watched(target[key], field, read);
    },
  });
}

function fieldsOf(value: any, path: string): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [`${path}.${key}`, ...fieldsOf(value[key], `${path}.${key}`)]);
}
