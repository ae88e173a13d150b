import type { KafkaConfig } from '../config/kafka-config';
import { messageOf } from '../observability/log';

/** A failure to connect, with the settings that may be its cause. A broker often just hangs up on a wrong one. */
export function withAdvice(error: unknown, { tls, sasl }: KafkaConfig): Error {
  const message = messageOf(error);
  const advice: [RegExp, string][] = [
    [/token endpoint/, 'KAFKA_OAUTH_TOKEN_URL, KAFKA_OAUTH_CLIENT_ID and KAFKA_OAUTH_CLIENT_SECRET'],
    [/OAUTHBEARER/, 'KAFKA_OAUTH_SCOPE, KAFKA_OAUTH_AUDIENCE and KAFKA_OAUTH_EXTENSIONS, and what the listener takes'],
    [/SASL/, 'KAFKA_SASL_MECHANISM, KAFKA_SASL_USERNAME and KAFKA_SASL_PASSWORD'],
    [/alert .*certificate|key values mismatch|PEM|DECODER/, 'KAFKA_TLS_CERT_FILE and KAFKA_TLS_KEY_FILE'],
    [/certificate/, 'KAFKA_TLS_CA_FILE and the host names in KAFKA_BROKERS'],
    [
      /Closed connection|ECONNRESET|secure TLS|SSL routines/,
      `that the broker is up, and that its listener has TLS ${tls ? 'on' : 'off'} (KAFKA_TLS) and SASL ${sasl ? 'on' : 'off'} (${sasl?.mechanism === 'oauthbearer' ? 'KAFKA_OAUTH_TOKEN_URL' : 'KAFKA_SASL_USERNAME'})`,
    ],
  ];
  const check = advice.find(([sign]) => sign.test(message))?.[1];
  return new Error(check ? `${message}. Check ${check}` : message);
}
