import type { Pages } from './pages.ts';

// The layout is that of "Database File Format" in SQLite's documentation, sections 1.6 and 2.1.

export type Value = number | string | Buffer | null;

/** A table's row or an index's entry. `values` is null if they cannot be read. */
export interface Cell {
  rowid: number;
  values: Value[] | null;
}

export const TABLE_LEAF = 13;
const KINDS = { table: [5, TABLE_LEAF], index: [2, 10] };
const NUMBER_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Gives one after the other, and knows where it is. Reading past the end throws. */
function varints(bytes: Buffer, start: number): { at: number; next(): number } {
  return {
    at: start,
    next(): number {
      for (let value = 0, n = 0; ; n++) {
        const byte = bytes.readUInt8(this.at++);
        value = n === 8 ? 256 * value + byte : 128 * value + (byte & 0x7f);
        if (byte < 0x80 || n === 8) return value;
      }
    },
  };
}

function valueOf(type: number, bytes: Buffer): Value {
  if (type >= 12) return type % 2 ? text.decode(bytes) : bytes;
  if (type === 0) return null;
  if (type >= 8) return type - 8;
  if (type === 7) return bytes.readDoubleBE();
  return type === 6 ? Number(bytes.readBigInt64BE()) : bytes.readIntBE(0, bytes.length);
}

function recordIn(payload: Buffer): Value[] {
  const [types, values] = [varints(payload, 0), [] as Value[]];
  const headerEnd = types.next();
  let at = headerEnd;
  while (types.at < headerEnd) {
    const type = types.next();
    const length = type >= 12 ? Math.floor((type - 12) / 2) : NUMBER_BYTES[type];
    values.push(valueOf(type, payload.subarray(at, (at += length))));
  }
  if (at !== payload.length) throw new RangeError('The record does not fill its cell.');
  return values;
}

/** Null where bytes that are not what they should be made the reading fail. */
function unlessGarbled<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError || error instanceof TypeError) return null;
    throw error;
  }
}

/** Reads b-trees as far as they go. No page is read twice, so no loop of pointers can hold it up. */
export class Forest {
  readonly seen = new Set<number>();
  readonly #pages: Pages;

  constructor(pages: Pages) {
    this.#pages = pages;
  }

  #unseen(number: number): Buffer | null {
    return this.seen.has(number) ? null : this.#pages.read(number);
  }

  #payload(page: Buffer, at: number, length: number, isTable: boolean): Buffer {
    const { size } = this.#pages;
    const most = isTable ? size - 35 : Math.floor(((size - 12) * 64) / 255) - 23;
    if (length <= most) return page.subarray(at, at + length);
    const least = Math.floor(((size - 12) * 32) / 255) - 23;
    const fitted = least + ((length - least) % (size - 4));
    const local = fitted <= most ? fitted : least;
    const parts = [page.subarray(at, at + local)];
    let next = page.readUInt32BE(at + local);
    for (let left = length - local; left > 0; left -= size - 4) {
      const more = this.#unseen(next);
      if (!more) throw new RangeError('The chain of pages breaks off.');
      this.seen.add(next);
      parts.push(more.subarray(4, 4 + left));
      next = more.readUInt32BE(0);
    }
    if (next !== 0) throw new RangeError('The chain of pages does not end.');
    return Buffer.concat(parts);
  }

  #cell(page: Buffer, at: number, isTable: boolean): Cell {
    const head = varints(page, at);
    const [length, rowid] = [head.next(), isTable ? head.next() : 0];
    const values = unlessGarbled(() => recordIn(this.#payload(page, head.at, length, isTable)));
    return { rowid, values };
  }

  /** A root that fills up hands its rows to new pages at the file's end, but their bytes stay in it. */
  *remnants(root: number): Generator<Cell> {
    const page = this.#pages.read(root);
    for (let at = 0; page?.[0] === KINDS.table[0] && at < page.length; at++) {
      const cell = unlessGarbled(() => new Forest(this.#pages).#cell(page, at, true));
      if (cell?.values) yield cell;
    }
  }

  /** Null stands for a part that cannot be read, and may have held any number of cells. */
  *cells(root: number, kind: keyof typeof KINDS): Generator<Cell | null> {
    const [[interior, leaf], isTable, waiting] = [KINDS[kind], kind === 'table', [root]];
    for (const number of waiting) {
      const [page, start] = [this.#unseen(number), number === 1 ? 100 : 0];
      const isLeaf = page?.[start] === leaf;
      const pointers = start + (isLeaf ? 8 : 12);
      const end = pointers + 2 * (page?.readUInt16BE(start + 3) ?? 0);
      if (!page || !(isLeaf || page[start] === interior) || end > page.length) {
        yield null;
        continue;
      }
      this.seen.add(number);
      for (let pointer = pointers; pointer < end; pointer += 2) {
        const at = page.readUInt16BE(pointer);
        if (at < end || at + 4 > page.length) yield null;
        else {
          if (!isLeaf) waiting.push(page.readUInt32BE(at));
          if (isLeaf || !isTable)
            yield unlessGarbled(() => this.#cell(page, isLeaf ? at : at + 4, isTable));
        }
      }
      if (!isLeaf) waiting.push(page.readUInt32BE(start + 8));
    }
  }
}
