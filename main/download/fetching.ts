import { setTimeout as pause } from 'node:timers/promises';
import { CANCELLED } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { codeOf, problemWith } from '../files/errors.ts';
import { BY_HAND, Setback } from './failures.ts';
import type { Source } from './packages.ts';
import type { PartialFile } from './partial.ts';
import { extentOf, receive, restOf } from './receiving.ts';
import { request } from './request.ts';

const MOST_FRUITLESS_TRIES = 5;
const MOST_TRIES = 100;
const LONGEST_PAUSE_MS = 60_000;
const PATIENCE = { stallMs: 30_000, firstPauseMs: 1000 };

export interface Watching extends Partial<typeof PATIENCE> {
  signal?: AbortSignal;
  onBytes?: (bytes: number, total: number | null) => void;
  /** Hears of each failure that another try follows. */
  onRetry?: (reason: string) => void;
}

function inWords({ file }: Source, { signal }: Watching, error: unknown): Problem {
  return signal?.aborted ? new Problem(CANCELLED) : problemWith(file, error);
}

/** Asks for the first byte, which also works where HEAD does not. Null if the server does not say. */
export function sizeAt(source: Source, watching: Watching = {}): Promise<number | null> {
  const [first, options] = [{ Range: 'bytes=0-0' }, { ...PATIENCE, ...watching }];
  return request(source.url, first, options, (reply) => extentOf(reply).total).catch((error) => {
    throw inWords(source, watching, error);
  });
}

/** Returns what `receive` does, of the try that reached the end. */
async function fetchRest(
  { url }: Source,
  partial: PartialFile,
  watching: Watching,
): Promise<boolean> {
  const options = { ...PATIENCE, onBytes: (): void => undefined, ...watching };
  let [furthest, fruitless] = [partial.size, 0];
  for (let tries = 1; ; tries++) {
    try {
      return await request(url, restOf(partial), options, (reply) =>
        receive(reply, partial, options.onBytes),
      );
    } catch (error) {
      if (!(error instanceof Setback) || watching.signal?.aborted) throw error;
      // A server that ignores Range and always breaks off at one place makes no headway.
      fruitless = partial.size > furthest ? 0 : fruitless + 1;
      furthest = Math.max(furthest, partial.size);
      if (fruitless === MOST_FRUITLESS_TRIES || tries === MOST_TRIES) {
        const kept =
          partial.size > 0 ? `The next try carries on after ${byteSize(partial.size)}.` : BY_HAND;
        throw new Problem(error.message, kept);
      }
      watching.onRetry?.(error.reason);
      const ms = Math.max(error.waitMs, options.firstPauseMs * 2 ** Math.max(0, fruitless - 1));
      await pause(Math.min(ms, LONGEST_PAUSE_MS), null, { signal: watching.signal });
    }
  }
}

/** Completes the file and checks its sum. A cancellation or a broken connection keeps what came. */
export async function fetchFile(
  source: Source,
  partial: PartialFile,
  watching: Watching = {},
): Promise<void> {
  try {
    if (partial.size > 0 && (await partial.sha256(watching.signal)) === source.sha256) return;
    for (let round = 1; ; round++) {
      const isDoubtful = await fetchRest(source, partial, watching);
      const [found, { size }] = [await partial.sha256(watching.signal), partial];
      if (found === source.sha256) return;
      partial.discard();
      if (!isDoubtful || round > 1) {
        throw new Problem(
          `The ${byteSize(size)} from ${source.url.host} have the SHA-256 ${found}, not ${source.sha256}, and were deleted.`,
          'Try again. If the sum stays the same, the file there has changed: accept it only if you trust it, with --sha256 or EARBAR_DOWNLOAD_SHA256.',
        );
      }
      watching.onRetry?.('What came has the wrong checksum.');
    }
  } catch (error) {
    if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error))) partial.discard();
    throw inWords(source, watching, error);
  }
}
