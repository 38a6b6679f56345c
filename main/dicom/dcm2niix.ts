import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Problem } from '../../core/problem.ts';

/** The part of Emscripten's module that is used. Its files are in memory, so it cannot reach the disk. */
interface Program {
  callMain(args: string[]): number;
  FS: {
    mkdir(path: string): void;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array;
    writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
    unlink(path: string): void;
  };
}
type Start = (settings: object) => Promise<Program>;

export interface Conversion {
  /** NIfTI files, by what dcm2niix added to their name, such as "_e2". */
  outputs: Map<string, Uint8Array>;
  log: string[];
}

let loaded: Promise<{ start: Start; wasmBinary: Uint8Array }> | undefined;

/** The package exports only a wrapper for browsers, so its build with the JPEG codecs is read directly. */
async function load(): NonNullable<typeof loaded> {
  const stem = (createRequire(import.meta.url).resolve.paths('@niivue/dcm2niix') ?? [])
    .map((folder) => join(folder, '@niivue/dcm2niix/dist/dcm2niix.jpeg'))
    .find((path) => existsSync(`${path}.wasm`));
  if (!stem) throw new Problem('dcm2niix is not installed.', 'Run "npm install" for Earbar.');
  // Under its own name, Node 18 would take this module for CommonJS.
  const url = `data:text/javascript;base64,${await readFile(`${stem}.js`, 'base64')}`;
  const { default: start } = (await import(/* @vite-ignore */ url)) as { default: Start };
  return { start, wasmBinary: await readFile(`${stem}.wasm`) };
}

/**
 * Converts the files of one series, and lets go of them. Each run has a fresh instance, as an
 * instance's memory never shrinks and a crash ruins it. It is never told a file's real name.
 */
export async function dcm2niix(files: Uint8Array[], options: string[]): Promise<Conversion> {
  const { start, wasmBinary } = await (loaded ??= load());
  const log: string[] = [];
  const print = (line: string): number => log.push(line);
  const program = await start({ wasmBinary, locateFile: String, print, printErr: print });
  const { FS } = program;
  for (const folder of ['/in', '/out']) FS.mkdir(folder);
  const inputs = files.splice(0).map((bytes, n) => {
    FS.writeFile(`/in/${n}.dcm`, bytes, { canOwn: true });
    return `/in/${n}.dcm`;
  });
  const { exitCode } = process;
  try {
    program.callMain([...options, ...'-b n -z n -f s -o /out /in'.split(' ')]);
  } catch (error) {
    return { outputs: new Map(), log: [...log, `Error: ${String(error)}`] };
  } finally {
    // Emscripten takes the program's status for that of the process.
    process.exitCode = exitCode;
  }
  for (const path of inputs) FS.unlink(path);
  const names = FS.readdir('/out').filter((name) => name.endsWith('.nii'));
  const outputs = names.map((name) => [name.slice(1, -4), FS.readFile(`/out/${name}`)] as const);
  return { outputs: new Map(outputs), log };
}
