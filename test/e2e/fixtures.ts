/* eslint-disable no-empty-pattern -- Playwright reads dependencies from these patterns. */
import { expect, test as base } from '@playwright/test';
import { newFolder } from '../support/places.ts';
import { inBrowser, launchBrowser, onDesktop, type Running } from '../support/shells.ts';

/** Only the views go through software GL, as in the headless browser. The whole window is slow there. */
const PLAIN_COMPOSITING = '--disable-gpu-compositing';

interface Fixtures {
  folder: string;
  /** Start the app. Whatever still runs is stopped at the end, and must have logged no error. */
  start: {
    browser: (...args: string[]) => ReturnType<typeof inBrowser>;
    desktop: (...args: string[]) => ReturnType<typeof onDesktop>;
  };
}

export const test = base.extend<Fixtures>({
  browser: [
    async ({}, use) => {
      const browser = await launchBrowser();
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  async folder({}, use) {
    const { path, remove } = newFolder();
    await use(path);
    remove();
  },
  async start({ folder, browser }, use) {
    const started: Running[] = [];
    const note = <T extends Running>(running: T) => (started.push(running), running);
    await use({
      browser: (...args) => inBrowser(folder, args, browser).then(note),
      desktop: (...args) => onDesktop(folder, [...args, PLAIN_COMPOSITING]).then(note),
    });
    for (const running of started) await running.stop();
    expect(started.flatMap(({ errors }) => errors)).toEqual([]);
  },
});
