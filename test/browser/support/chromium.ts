import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type LaunchOptions } from '@playwright/test';
import { isDebian } from '../../support/debian-packages';
import { debianChromium } from './debian-chromium';

const NAMES = ['chromium', 'chromium-browser', 'chromium-headless-shell', 'google-chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  chromium.executablePath(),
];

const starts = (program: string): boolean => spawnSync(program, ['--version']).status === 0;

/** CHROMIUM_PATH, else an installed Chromium, else on Debian the one from its packages. */
export async function chromiumOptions(): Promise<LaunchOptions> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // Ubuntu's chromium-browser may be a stub that only asks for a snap to be installed.
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).filter(existsSync);
  const installed = process.env.CHROMIUM_PATH || (onPath.find(starts) ?? USUAL_PLACES.find(existsSync));
  if (installed) return { executablePath: installed };
  if (isDebian()) return debianChromium();
  throw new Error(
    'No Chromium was found. Run `npx playwright install chromium`, or set CHROMIUM_PATH to Chromium or Chrome.',
  );
}
