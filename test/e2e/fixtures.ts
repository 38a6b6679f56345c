import { expect, test as base } from '@playwright/test';
import { newFolder } from '../support/places.ts';
import { inBrowser, onDesktop, type Running } from '../support/shells.ts';

interface Fixtures {
  folder: string;
  /** Start the app. Whatever still runs is stopped at the end, and must have logged no error. */
  start: {
    browser: (...args: string[]) => ReturnType<typeof inBrowser>;
    desktop: (...args: string[]) => ReturnType<typeof onDesktop>;
  };
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
  async folder({}, use) {
    const { path, remove } = newFolder();
    await use(path);
    remove();
  },
  async start({ folder }, use) {
    const started: Running[] = [];
    const note = <T extends Running>(running: T) => (started.push(running), running);
    await use({
      browser: (...args) => inBrowser(folder, args).then(note),
      desktop: (...args) => onDesktop(folder, args).then(note),
    });
    for (const running of started) await running.stop();
    expect(started.flatMap(({ errors }) => errors)).toEqual([]);
  },
});
