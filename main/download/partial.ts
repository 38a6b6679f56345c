import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Source } from './packages.ts';

const NOTE = z.object({ address: z.string(), validator: z.string().regex(/^[ -~]+$/) });

/** What has arrived of a file. It outlives the process, so that a later one can carry on. */
export class PartialFile {
  readonly folder: string;
  readonly path: string;
  readonly #note: string;
  readonly #address: string;

  constructor(folder: string, { file, url }: Source) {
    this.folder = folder;
    this.path = join(folder, file);
    this.#note = `${this.path}.json`;
    this.#address = url.origin + url.pathname;
  }

  get size(): number {
    return statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  /** The ETag or date of the file that the bytes came from. It means nothing to another mirror. */
  get validator(): string | null {
    try {
      const { address, validator } = NOTE.parse(JSON.parse(readFileSync(this.#note, 'utf8')));
      return address === this.#address ? validator : null;
    } catch {
      return null;
    }
  }

  restart(validator: string | undefined): void {
    writeFileSync(this.path, '');
    writeFileSync(this.#note, JSON.stringify({ address: this.#address, validator }));
  }

  async sha256(signal?: AbortSignal): Promise<string> {
    const hash = createHash('sha256');
    const pieces = createReadStream(this.path, { signal, highWaterMark: 1 << 20 });
    for await (const piece of pieces) hash.update(piece);
    return hash.digest('hex');
  }

  discard(): void {
    for (const path of [this.path, this.#note]) rmSync(path, { force: true });
  }
}
