import { KeyObject, webcrypto } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { BasicConstraintsExtension, SubjectAlternativeNameExtension, X509CertificateGenerator } from '@peculiar/x509';

const ALGORITHM = {
  name: 'RSASSA-PKCS1-v1_5',
  hash: 'SHA-256',
  modulusLength: 2048,
  publicExponent: Uint8Array.of(1, 0, 1),
};
const DAY_MS = 86_400_000;

export interface Certificate {
  /** PEM files. `both` holds the key and then the certificate. */
  key: string;
  certificate: string;
  both: string;
  signer: { name: string; key: webcrypto.CryptoKey };
}

/** Makes a certificate for `host` in `folder`. With no authority it signs itself, and can be one. */
export async function certificate(
  folder: string,
  name: string,
  { host = '127.0.0.1', authority }: { host?: string; authority?: Certificate } = {},
): Promise<Certificate> {
  const { publicKey, privateKey } = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const signer = { name: `CN=${name}`, key: privateKey };
  const issuer = authority?.signer ?? signer;
  const made = await X509CertificateGenerator.create(
    {
      subject: signer.name,
      issuer: issuer.name,
      notBefore: new Date(Date.now() - DAY_MS),
      notAfter: new Date(Date.now() + DAY_MS),
      publicKey,
      signingKey: issuer.key,
      signingAlgorithm: ALGORITHM,
      extensions: [
        new BasicConstraintsExtension(!authority, undefined, true),
        new SubjectAlternativeNameExtension([{ type: isIP(host) ? 'ip' : 'dns', value: host }]),
      ],
    },
    webcrypto as any,
  );
  const pem = {
    key: KeyObject.from(privateKey).export({ type: 'pkcs8', format: 'pem' }),
    certificate: `${made.toString('pem')}\n`,
  };
  const write = async (part: string, text: string | Buffer) => {
    const file = join(folder, `${name}-${part}.pem`);
    await writeFile(file, text);
    return file;
  };
  return {
    key: await write('key', pem.key),
    certificate: await write('certificate', pem.certificate),
    both: await write('both', `${pem.key}${pem.certificate}`),
    signer,
  };
}
