import { join } from 'node:path';
import type { LaunchOptions } from '@playwright/test';
import { debianPackages } from '../../support/debian-packages';

export async function debianChromium(): Promise<LaunchOptions> {
  const { folder, libraries } = await debianPackages('chromium', ['chromium-headless-shell', 'fonts-dejavu-core']);
  return {
    executablePath: join(folder, 'usr/lib/chromium/chromium-headless-shell'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: libraries.flatMap((path) => [path, join(path, 'pulseaudio')]).join(':'),
      // Both serve a system that has no fonts of its own.
      FONTCONFIG_PATH: join(folder, 'etc/fonts'),
      XDG_DATA_HOME: join(folder, 'usr/share'),
    },
  };
}
