import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';

// The layout is that of "Database File Format" in SQLite's documentation, sections 1 and 4.

/** SQLite's own, which Earbar has never changed. */
const USUAL_SIZE = 4096;
const LOG_MAGIC = [0x377f0682, 0x377f0683];

export interface Pages {
  size: number;
  count: number;
  /** Counted from 1. Null for a page that is not there in full. */
  read: (page: number) => Buffer | null;
  close: () => void;
}

function bytesAt(file: number, position: number, length: number): Buffer | null {
  const bytes = Buffer.allocUnsafe(length);
  return readSync(file, bytes, 0, length, position) === length ? bytes : null;
}

/** Where the log has each page's last committed copy. A frame whose checksum fails ends the log. */
function loggedPages(log: number, size: number): Map<number, number> {
  const [committed, pending] = [new Map<number, number>(), new Map<number, number>()];
  const header = bytesAt(log, 0, 32);
  if (!header || !LOG_MAGIC.includes(header.readUInt32BE(0))) return committed;
  const word = header[3] & 1 ? 'readUInt32BE' : 'readUInt32LE';
  let [a, b] = [header.readUInt32BE(24), header.readUInt32BE(28)];
  for (let at = 32; ; at += 24 + size) {
    const frame = bytesAt(log, at, 24 + size);
    if (!frame?.subarray(8, 16).equals(header.subarray(16, 24))) return committed;
    for (let n = 0; n < frame.length; n += n === 0 ? 24 : 8) {
      a = (a + frame[word](n) + b) >>> 0;
      b = (b + frame[word](n + 4) + a) >>> 0;
    }
    if (a !== frame.readUInt32BE(16) || b !== frame.readUInt32BE(20)) return committed;
    pending.set(frame.readUInt32BE(0), at + 24);
    if (frame.readUInt32BE(4) === 0) continue;
    for (const [page, place] of pending) committed.set(page, place);
    pending.clear();
  }
}

export function hasSqliteHeader(bytes: Buffer | null): bytes is Buffer {
  return !!bytes && bytes.length >= 100 && bytes.toString('latin1', 0, 15) === 'SQLite format 3';
}

export function pageSizeIn(header: Buffer | null): number {
  const stated = hasSqliteHeader(header) ? header.readUInt16BE(16) : 0;
  if (stated === 1) return 65536;
  return stated >= 512 && Number.isInteger(Math.log2(stated)) ? stated : USUAL_SIZE;
}

/** A project's pages with those of its log laid over them, read without SQLite. */
export function openPages(path: string): Pages {
  const log = existsSync(`${path}-wal`) ? openSync(`${path}-wal`, 'r') : null;
  const file = openSync(path, 'r');
  const size = pageSizeIn(bytesAt(file, 0, 100));
  const logged = log === null ? new Map<number, number>() : loggedPages(log, size);
  const inFile = Math.floor(fstatSync(file).size / size);
  const last = [...logged.keys()].reduce((most, page) => Math.max(most, page), inFile);
  return {
    size,
    count: Math.min(last, inFile + logged.size),
    read(page) {
      const place = logged.get(page);
      if (log !== null && place) return bytesAt(log, place, size);
      return page >= 1 ? bytesAt(file, (page - 1) * size, size) : null;
    },
    close: () => [file, log].forEach((each) => each !== null && closeSync(each)),
  };
}

/** They may still hold rows that were deleted or have moved. */
export function freePages({ read, size }: Pages): Set<number> {
  const [free, header] = [new Set<number>(), read(1)];
  for (let next = hasSqliteHeader(header) ? header.readUInt32BE(32) : 0; !free.has(next);) {
    const trunk = read(next);
    if (!trunk || 8 + 4 * trunk.readUInt32BE(4) > size) break;
    free.add(next);
    for (let n = 0; n < trunk.readUInt32BE(4); n++) free.add(trunk.readUInt32BE(8 + 4 * n));
    next = trunk.readUInt32BE(0);
  }
  return free;
}
