import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { startIssuer } from '../issuer';

export const CLIENT_SECRET = 'client: Pa55word+';

/** An identity provider that grants any client with the secret a signed token, for the audience that it asks for. */
export async function startTokenEndpoint() {
  const issuer = await startIssuer();
  const grants: { clientId: string; form: Record<string, string>; token: string }[] = [];
  const server = createServer(async (request, response) => {
    const basic = Buffer.from(request.headers.authorization?.replace('Basic ', '') ?? '', 'base64').toString();
    const [clientId, secret] = basic.split(':').map(decodeURIComponent);
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    if (secret !== CLIENT_SECRET || form.grant_type !== 'client_credentials')
      return void response.writeHead(401).end(JSON.stringify({ error: 'invalid_client', error_description: secret }));
    const seconds = clientId === 'short-lived' ? 13 : 600;
    const iat = Math.floor(Date.now() / 1000);
    const token = await issuer.token({ sub: clientId, aud: form.audience, iat, exp: iat + seconds });
    grants.push({ clientId, form, token });
    response.end(JSON.stringify({ access_token: token, token_type: 'Bearer', expires_in: seconds }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/token`,
    keysUrl: `${issuer.url}/keys`,
    grants,
    stop() {
      issuer.stop();
      server.closeAllConnections();
      server.close();
    },
  };
}
