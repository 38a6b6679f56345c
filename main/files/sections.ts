import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PNG } from 'pngjs';
import type { Picture } from '../../core/building/colours.ts';
import { describeForeign } from '../../core/formats/foreign.ts';
import type { LabelEntry } from '../../core/formats/tables/entries.ts';
import { about, Problem } from '../../core/problem.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { requireWithin, type Scope } from './scope.ts';
import { readTable } from './tables.ts';

const MOST_BYTES = 1 << 28;
const MOST_PIXELS = 1 << 27;
/** The signature, and the start of the header chunk, which the width and height follow. */
const PNG_START = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');

/** A picture that is decoded only when it is needed, as all of them may not fit in memory. */
export interface Section {
  name: string;
  path: string;
  width: number;
  height: number;
  decode(): Picture;
}

async function readSection(scope: Scope, path: string): Promise<Section> {
  const [name, bytes] = [basename(path), Buffer.from(await wholeFile(scope, path, MOST_BYTES))];
  if (bytes.length < 24 || !bytes.subarray(0, 16).equals(PNG_START)) {
    throw describeForeign(bytes, 'a PNG picture');
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (width * height === 0 || width * height > MOST_PIXELS) {
    throw new Problem(`It claims ${width}×${height} pixels.`, 'Export it at a smaller size.');
  }
  const decode = (): Picture => {
    try {
      return PNG.sync.read(bytes);
    } catch {
      throw about(name, new Problem('It is cut off or damaged.', 'Export or copy it again.'));
    }
  };
  return { name, path, width, height, decode };
}

/** One picture, or all the PNG files of a folder. */
export async function readSections(scope: Scope, path: string): Promise<Section[]> {
  requireWithin(scope, path);
  const paths = await concerning(path, () => {
    if (!statSync(path).isDirectory()) return [path];
    const names = readdirSync(path).filter((name) => /^[^.].*\.png$/i.test(name));
    if (names.length > 0) return names.map((name) => join(path, name));
    throw new Problem('It holds no PNG file.', 'Choose the folder with the sections.');
  });
  const sections: Section[] = [];
  for (const each of paths) sections.push(await concerning(each, () => readSection(scope, each)));
  return sections;
}

export async function readColours(scope: Scope, path: string): Promise<LabelEntry[]> {
  const entries = await readTable(scope, path);
  if (entries.some(({ colour }) => colour)) return entries;
  throw new Problem(
    `${path}: It gives no colours.`,
    'Use an ITK-SNAP or FreeSurfer table, or a CSV with the headings id, name, red, green and blue.',
  );
}
