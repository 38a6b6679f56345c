import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, BrowserWindow } from 'electron';

const LETTER_COUNTRIES = ['US', 'CA', 'MX', 'PH', 'CL', 'CO', 'VE'];

/** Prints a page in a hidden window that runs no script. It goes by a file, as an address holds only 2 MB. */
export async function printPdf(html: string): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'earbar-'));
  const webPreferences = { sandbox: true, javascript: false, spellcheck: false };
  const window = new BrowserWindow({ show: false, webPreferences });
  try {
    await writeFile(join(folder, 'page.html'), html);
    await window.loadFile(join(folder, 'page.html'));
    const pageSize = LETTER_COUNTRIES.includes(app.getLocaleCountryCode()) ? 'Letter' : 'A4';
    return await window.webContents.printToPDF({ pageSize, printBackground: true });
  } finally {
    window.destroy();
    await rm(folder, { recursive: true, force: true });
  }
}
