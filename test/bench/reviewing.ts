import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { earbarJson } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { launchBrowser } from '../support/shells.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';
import { timeOpening } from './opening.ts';

async function firstSlicesMs(path: string) {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.addInitScript(`(${timeOpening})().then((ms) => (window.openedMs = ms))`);
    await page.goto(pathToFileURL(path).href);
    return (await (await page.waitForFunction('window.openedMs')).jsonValue()) as number;
  } finally {
    await browser.close();
  }
}

export async function* reviewing(folder: string): AsyncGenerator<Figure> {
  const [project, out] = [join(folder, 'nmt.earbar'), join(folder, 'nmt.html')];
  earbarJson('project', 'create', project, data.t1, data.sarm05);
  const writing = await repeat(3, () =>
    timeMs(() => earbarJson('review', 'export', project, '-o', out)),
  );
  yield {
    what: 'Review file of the 0.5 mm NMT v2 with SARM',
    value: statSync(out).size / 1e6,
    unit: 'MB',
    atMost: 12,
  };
  yield { what: '  written in', value: median(writing) / 1000, unit: 's', atMost: 5 };
  const opening = await repeat(3, () => firstSlicesMs(out));
  yield { what: '  first slices in', value: median(opening) / 1000, unit: 's', atMost: 3 };
}
