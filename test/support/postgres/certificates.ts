import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** A key and a certificate in `folder`: an authority's own, or one that `authority` signed. */
export function certificate(folder: string, name: string, authority?: { key: string; cert: string }) {
  const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.pem`)];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name}`;
  const signing = authority
    ? ['-CA', authority.cert, '-CAkey', authority.key, '-addext', `subjectAltName=DNS:${name}`]
    : [];
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert, ...signing], { stdio: 'pipe' });
  return { key, cert };
}
