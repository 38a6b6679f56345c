import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Problem } from '../../core/problem.ts';
import { byteSize } from '../../core/wording.ts';
import { requireRoom } from '../library/disk-room.ts';
import { BY_HAND, Setback } from './failures.ts';
import type { PartialFile } from './partial.ts';
import type { Reply } from './request.ts';

const MOST_BYTES = 10e9;

/** Where a reply's bytes begin in the file, and the whole file's size if it is stated. */
export function extentOf({ status, headers, route }: Reply): {
  start: number;
  total: number | null;
} {
  if (headers['content-type']?.startsWith('text/html') && status !== 416) {
    throw new Problem(
      `What came from ${route} is a web page, not the file.`,
      `If this network asks you to sign in, do so first. ${BY_HAND}`,
    );
  }
  if (status === 200) return { start: 0, total: Number(headers['content-length']) || null };
  const [, start, total] =
    /^bytes (?:(\d+)-\d+|\*)\/(\d+|\*)$/.exec(headers['content-range'] ?? '') ?? [];
  return { start: Number(start), total: Number(total) || null };
}

/** The headers that ask for the rest, or for all of it if the file has changed since. */
export function restOf({ size, validator }: PartialFile): Record<string, string> {
  return size === 0 ? {} : { Range: `bytes=${size}-`, ...(validator && { 'If-Range': validator }) };
}

/** Adds a reply's bytes to the file. Returns whether a wrong sum could be the transfer's fault. */
export async function receive(
  reply: Reply,
  partial: PartialFile,
  onBytes: (bytes: number, total: number | null) => void,
): Promise<boolean> {
  const { status, headers, route, body } = reply;
  const { start, total } = extentOf(reply);
  // Nothing lies beyond what is here, so the checksum decides.
  if (status === 416 && partial.size > 0) return true;
  if (start === 0) {
    // If-Range does not take a weak ETag.
    partial.restart(headers.etag?.startsWith('"') ? headers.etag : headers['last-modified']);
  } else if (start !== partial.size) {
    partial.discard();
    throw new Setback(`What came from ${route} is not the part that was asked for.`);
  }
  const requireModest = (bytes: number): void => {
    if (bytes <= MOST_BYTES) return;
    partial.discard();
    throw new Problem(
      `The file at ${route} is larger than ${byteSize(MOST_BYTES)}.`,
      'Check the mirror.',
    );
  };
  requireModest(total ?? 0);
  // Unpacked, it takes at least its own size again.
  if (total) requireRoom(partial.folder, 2 * total - start);
  let bytes = start;
  const descriptor = openSync(partial.path, 'a');
  try {
    for await (const piece of body) {
      requireModest((bytes += piece.length));
      writeFileSync(descriptor, piece);
      onBytes(bytes, total);
    }
  } finally {
    closeSync(descriptor);
  }
  if (total && bytes < total) throw new Setback(`Only a part of the file came from ${route}.`);
  // With no stated size, a dropped connection may have passed for the file's end.
  return start > 0 || total === null;
}
