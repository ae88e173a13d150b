import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startJavaKafka } from '../../../src/local/kafka-java';
import { freePort } from '../../../src/local/ports';
import { certificate } from '../certificates';
import { startTokenEndpoint } from './token-endpoint';

export const USER = 'planner';
export const PASSWORD = 'right-Pa55word';

/** A broker with a listener for SASL over TLS, one for client certificates, and a plain one for the test itself. */
export async function startSecureBroker() {
  const folder = await mkdtemp(join(tmpdir(), 'batch-planner-secure-'));
  const [server, client] = await Promise.all([certificate(folder, 'server'), certificate(folder, 'client')]);
  const [sasl, mutual] = (await Promise.all([freePort(), freePort()])).map((port) => `127.0.0.1:${port}`);
  const listeners = `,SASL_SSL://${sasl},SSL://${mutual}`;
  const login = 'org.apache.kafka.common.security';
  const provider = await startTokenEndpoint();
  const oauth = 'listener.name.sasl_ssl.oauthbearer';
  const broker = await startJavaKafka({
    folder,
    javaFlags: [`-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=${provider.keysUrl}`],
    formatArgs: [256, 512].flatMap((bits) => ['--add-scram', `SCRAM-SHA-${bits}=[name=${USER},password=${PASSWORD}]`]),
    properties: (usual) => ({
      listeners: usual.listeners + listeners,
      'advertised.listeners': usual['advertised.listeners'] + listeners,
      'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
      'allow.everyone.if.no.acl.found': 'true',
      'super.users': 'User:ANONYMOUS',
      'ssl.keystore.type': 'PEM',
      'ssl.keystore.location': server.both,
      'ssl.truststore.type': 'PEM',
      'ssl.truststore.location': client.certificate,
      'listener.name.ssl.ssl.client.auth': 'required',
      'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER',
      'sasl.oauthbearer.jwks.endpoint.url': provider.keysUrl,
      'sasl.oauthbearer.expected.audience': 'kafka',
      [`${oauth}.sasl.jaas.config`]: `${login}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="unused";`,
      [`${oauth}.sasl.server.callback.handler.class`]: `${login}.oauthbearer.OAuthBearerValidatorCallbackHandler`,
      [`${oauth}.connections.max.reauth.ms`]: '3600000',
      'listener.name.sasl_ssl.plain.sasl.jaas.config': `${login}.plain.PlainLoginModule required user_${USER}="${PASSWORD}";`,
      'listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config': `${login}.scram.ScramLoginModule required;`,
      'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config': `${login}.scram.ScramLoginModule required;`,
    }),
  });
  return {
    addresses: { plain: broker.brokers, sasl, mutual },
    server,
    client,
    provider,
    async stop() {
      await broker.stop();
      provider.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
