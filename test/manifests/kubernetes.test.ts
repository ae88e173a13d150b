import { readFileSync } from 'node:fs';
import { SERVICE_ROLES } from '../../src/platform/config/settings';
import { packagePath, packageVersion } from '../../src/platform/package';
import { imageConfig } from '../support/deploy/dockerfile';
import { schemaFaults } from '../support/deploy/kubernetes-schema';
import { containerOf, ofKind, render, RENDER_MS } from '../support/deploy/kustomize';
import { readLaunch } from '../support/deploy/launch';

const SECRET: Record<string, string> = {
  DATABASE_URL: 'postgresql://postgres/plant',
  API_KEYS: 'admin:planner:secret',
  KAFKA_SASL_USERNAME: 'planner',
  KAFKA_SASL_PASSWORD: 'secret',
};

const selects = (labels: object, workload: any) =>
  Object.entries(labels).every(([name, value]) => workload.spec.template.metadata.labels[name] === value);

describe.each([
  ['standalone', []],
  ['standalone', ['keda']],
  ['managed', []],
  ['managed', ['keda']],
])('the overlay %s with the components %j', (overlay, components) => {
  let objects: any[];
  beforeAll(async () => void (objects = await render(`overlays/${overlay}`, components)), RENDER_MS);

  const workloads = () => ofKind(objects, 'Deployment', 'Job', 'StatefulSet');
  const named = (kind: string, name: string) => ofKind(objects, kind).find(({ metadata }) => metadata.name === name);

  function configOf(workload: any) {
    const { args, env, envFrom = [] } = containerOf(workload);
    const shared = envFrom.map(({ configMapRef }: any) => named('ConfigMap', configMapRef.name).data);
    const own = env.map(({ name, value, valueFrom }: any) => ({ [name]: value ?? SECRET[valueFrom.secretKeyRef.key] }));
    return readLaunch(args, Object.assign({}, ...shared, ...own))!;
  }

  it('follows the published schemas', () => {
    expect(objects.flatMap(schemaFaults)).toEqual([]);
  });

  it('runs the migration and every role of this version, with commands and settings that the service knows', () => {
    const deployments = ofKind(objects, 'Deployment');
    const [job] = ofKind(objects, 'Job');

    expect(deployments.flatMap((deployment) => configOf(deployment).settings.ROLES).sort()).toEqual(SERVICE_ROLES);
    expect([containerOf(job).args, configOf(job)]).toEqual([['migrate'], undefined]);
    for (const workload of [job, ...deployments]) {
      expect(containerOf(workload).image).toMatch(new RegExp(`/batch-planner:${packageVersion()}$`));
    }
    for (const deployment of deployments) {
      expect(containerOf(deployment).ports).toEqual([{ name: 'http', containerPort: imageConfig().port }]);
    }
  });

  it('lets the pods that use Kafka out to it', () => {
    for (const role of ['intake', 'relay']) {
      const deployment = named('Deployment', `batch-planner-${role}`);
      const { brokers, sasl } = configOf(deployment).kafka!;
      const open = ofKind(objects, 'NetworkPolicy')
        .filter(({ spec }) => selects(spec.podSelector.matchLabels, deployment))
        .flatMap(({ spec }) => spec.egress ?? [])
        .flatMap(({ ports }) => ports.map(({ port }: any) => port));

      expect(open).toEqual(expect.arrayContaining([53, 5432, ...brokers.map((at) => Number(at.split(':')[1]))]));
      expect(sasl?.username).toBe(overlay === 'managed' ? SECRET.KAFKA_SASL_USERNAME : undefined);
    }
  });

  it('has a pod for every selector, and a policy for every pod', () => {
    const policies = ofKind(objects, 'NetworkPolicy').map(({ spec }) => spec.podSelector.matchLabels);
    const others = ofKind(objects, 'Service', 'PodDisruptionBudget', 'Deployment', 'StatefulSet').map(
      ({ spec }) => spec.selector.matchLabels ?? spec.selector,
    );
    const chosen = (labels: object) => workloads().filter((workload) => selects(labels, workload));

    expect(others.filter((labels) => chosen(labels).length !== 1)).toEqual([]);
    expect(policies.filter((labels) => chosen(labels).length === 0)).toEqual([]);
    expect(new Set(policies.flatMap(chosen)).size).toBe(workloads().length);
  });

  it('restricts every pod, and gives it resources', () => {
    for (const workload of workloads()) {
      expect(workload.spec.template.spec).toMatchObject({
        automountServiceAccountToken: false,
        securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
        containers: [
          {
            securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } },
            resources: { requests: { cpu: expect.any(String) }, limits: { memory: expect.any(String) } },
          },
        ],
      });
    }
  });

  it('holds no secret, and refers only to those that the manual has the operator make', () => {
    const manual = readFileSync(packagePath('docs', 'deployment.md'), 'utf8');
    const variables = workloads().flatMap((workload) => containerOf(workload).env);
    const secrets = variables.filter(({ name }) => /PASSWORD|DATABASE_URL|API_KEYS/.test(name));

    expect(ofKind(objects, 'Secret')).toEqual([]);
    expect(secrets.length).toBeGreaterThan(0);
    for (const { name, valueFrom } of secrets) {
      expect(valueFrom.secretKeyRef).toEqual({ name: 'batch-planner', key: name });
      expect(manual).toContain(`--from-literal=${name}=`);
    }
  });

  it('has Prometheus scrape every role where KEDA depends on it', () => {
    const scraped = ofKind(objects, 'PodMonitor').flatMap(({ spec: { selector, podMetricsEndpoints } }) =>
      workloads()
        .filter((workload) => selects(selector.matchLabels, workload))
        .filter(({ spec }) =>
          selector.matchExpressions.every(({ key, values }: any) =>
            values.includes(spec.template.metadata.labels[key]),
          ),
        )
        .filter((workload) =>
          containerOf(workload).ports.some(({ name }: any) => name === podMetricsEndpoints[0].port),
        ),
    );

    expect(scraped).toEqual(components.length > 0 ? ofKind(objects, 'Deployment') : []);
    for (const { metadata } of ofKind(objects, 'PodMonitor')) expect(metadata.namespace).toBe('batch-planner');
  });

  it('leaves the number of replicas to KEDA just where KEDA scales', () => {
    const scaled = ofKind(objects, 'ScaledObject').map(({ spec }) => spec.scaleTargetRef.name);
    const uncounted = ofKind(objects, 'Deployment').filter(({ spec }) => spec.replicas === undefined);

    expect(scaled).toEqual(components.length > 0 ? ['batch-planner-intake', 'batch-planner-planner'] : []);
    expect(uncounted.map(({ metadata }) => metadata.name)).toEqual(scaled);
  });
});

describe('the schema check', () => {
  const budget = (spec: object) => ({ apiVersion: 'policy/v1', kind: 'PodDisruptionBudget', spec });

  it('finds a misspelt field', () => {
    expect(schemaFaults(budget({ maxUnavailible: 1 }))).toEqual(['PodDisruptionBudget.spec.maxUnavailible is unknown']);
  });

  it('finds a value of the wrong type', () => {
    expect(schemaFaults(budget({ selector: 'api' }))).toEqual([expect.stringContaining('selector must be object')]);
  });
});
