import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fillOnce, userCacheFolder } from '../../src/local/cache';

export const isDebian = (): boolean =>
  existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));

/**
 * Debian's packages, with the libraries that this system lacks. They are unpacked into the user's cache and not installed,
 * because a test should neither need root nor change the system.
 */
export async function debianPackages(name: string, packages: string[]) {
  const folder = join(userCacheFolder(), `debian-${name}`);
  await fillOnce(folder, (draft, scratch) => Promise.resolve(unpack(packages, draft, join(scratch, 'apt'))));
  const libraries = ['lib', 'usr/lib'].flatMap((base) =>
    readdirSync(join(folder, base))
      .filter((entry) => entry.includes('-linux-'))
      .map((entry) => join(folder, base, entry)),
  );
  return { folder, libraries };
}

function unpack(packages: string[], into: string, aptFolder: string): void {
  process.stderr.write(`Fetching Debian's ${packages.join(' and ')}\n`);
  const [lists, archives] = [join(aptFolder, 'lists'), join(aptFolder, 'archives')];
  for (const path of [join(lists, 'partial'), join(archives, 'partial'), join(into, 'lib'), join(into, 'usr/lib')])
    mkdirSync(path, { recursive: true });
  const settings = [`Dir::State::Lists=${lists}`, `Dir::Cache=${aptFolder}`, 'Debug::NoLocking=1'];
  const apt = (...args: string[]): Buffer =>
    execFileSync('apt-get', ['-qq', ...settings.flatMap((setting) => ['-o', setting]), ...args], { stdio: 'pipe' });

  apt('update');
  apt('install', '--download-only', '--reinstall', '--no-install-recommends', ...packages);
  for (const name of readdirSync(archives).filter((file) => file.endsWith('.deb')))
    execFileSync('dpkg-deb', ['--extract', join(archives, name), into]);
  rmSync(aptFolder, { recursive: true });
}
