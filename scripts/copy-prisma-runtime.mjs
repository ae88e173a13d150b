// @prisma/client carries a query compiler for each database in four builds, 72 MB in all, and the service loads one. So
// the build copies the files that the generated client names into dist, and the package does not depend on the rest.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const source = dirname(createRequire(import.meta.url).resolve('@prisma/client/package.json'));
const client = fileURLToPath(new URL('../dist/generated/prisma', import.meta.url));
const runtime = join(client, 'runtime');

for (const path of readdirSync(client, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'))) {
  const file = join(client, path);
  const code = readFileSync(file, 'utf8').replace(/"@prisma\/client\/runtime\/([\w.-]+?)(\.js)?"/g, (_, name) => {
    cpSync(join(source, 'runtime', `${name}.js`), join(runtime, `${name}.js`));
    return JSON.stringify(`./${relative(dirname(file), runtime)}/${name}.js`);
  });
  writeFileSync(file, code);
}
cpSync(join(source, 'LICENSE'), join(runtime, 'LICENSE'));
