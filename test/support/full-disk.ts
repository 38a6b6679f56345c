import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

function replace(name: 'statfsSync' | 'writeFileSync', stand) {
  const spy = vi.spyOn(fs, name).mockImplementation(stand);
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
}

export function reportFreeBytes(bytes: number) {
  replace('statfsSync', () => ({ bavail: bytes, bsize: 1, blocks: 1e9 }));
}

/** The disk fills without warning, as under a quota. */
export function fillDiskAfter(bytes: number) {
  const write = fs.writeFileSync;
  replace('writeFileSync', (file, data, options) => {
    if ((bytes -= data.length) < 0) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
    write(file, data, options);
  });
}
