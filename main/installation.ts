import { createRequire } from 'node:module';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import manifest from '../package.json' with { type: 'json' };

export const VERSION = manifest.version;

/** A built file, by its name under "imports" in package.json. */
export function builtFile(name: '#page' | '#preload' | '#worker'): string {
  return createRequire(import.meta.url).resolve(name);
}

/** Where unnamed projects and the list of recent ones are kept. */
export function dataFolder(): string {
  const { EARBAR_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (EARBAR_HOME) return EARBAR_HOME;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Earbar');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/Earbar');
  return join(XDG_DATA_HOME || join(homedir(), '.local/share'), 'earbar');
}

export function authorName(): string {
  try {
    return process.env.EARBAR_AUTHOR || userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return '';
  }
}
