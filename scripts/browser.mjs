import { existsSync } from 'node:fs';
import { findOnPath } from './paths.mjs';
import { run, runTool } from './tools.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** @returns {void} */
function installFromDebian() {
  if (process.getuid?.() !== 0 || !findOnPath(['apt-get'])) return;
  const options = { quiet: true, env: { DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update'], options);
  run('apt-get', ['install', '-y', '--no-install-recommends', 'chromium'], options);
}

/**
 * A Chromium for the tests: one that is there, else one that can be installed.
 * @param {string[]} [preferred] Programs that come before a whole browser.
 * @returns {Promise<string>}
 */
export async function ensureBrowser(preferred = []) {
  const { chromium } = await import('@playwright/test');
  /** @returns {string | undefined} */
  const find = () =>
    process.env.EARBAR_BROWSER ||
    (findOnPath([...preferred, ...NAMES]) ??
      [...USUAL_PLACES, chromium.executablePath()].find(existsSync));
  const download = () =>
    runTool('@playwright/test', ['install', '--no-shell', 'chromium'], { quiet: true });
  for (const install of [installFromDebian, download]) {
    if (find()) break;
    console.error('Installing Chromium for the tests.');
    try {
      install();
    } catch (error) {
      console.error(String(error));
    }
  }
  const path = find();
  if (path) return path;
  throw new Error(
    'The tests need Chromium or Chrome, and none could be installed. Install one ("sudo apt install chromium"), or set EARBAR_BROWSER to its path.',
  );
}
