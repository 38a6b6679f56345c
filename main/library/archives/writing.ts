import { closeSync, constants, copyFileSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Problem } from '../../../core/problem.ts';
import { byteSize, counted, listed } from '../../../core/wording.ts';
import { codeOf } from '../../files/errors.ts';
import { requireRoom } from '../disk-room.ts';
import { replaceLinks, type Link } from './links.ts';
import { placeOf, quoted, REPACK, type Filling, type Receiver } from './members.ts';

const MOST_MEMBERS = 20_000;
const MOST_BYTES = 50e9;

function tooMuch(limit: string): Problem {
  return new Problem(`It holds more than ${limit}, the most that Earbar unpacks.`, REPACK);
}

function passedOver(what: string, places: readonly string[]): string[] {
  return places.length > 0 ? [`${what} were passed over: ${listed(places.map(quoted))}.`] : [];
}

/** Writes an archive's members as plain files with default rights, and nothing else. */
export class FolderWriter implements Receiver {
  readonly progress: Receiver['progress'];
  readonly #folder: string;
  readonly #written = new Set<string>();
  readonly #links: Link[] = [];
  readonly #devices: string[] = [];
  #members = 0;
  #bytes = 0;
  #descriptor: number | null = null;

  constructor(folder: string, progress: Receiver['progress']) {
    this.#folder = folder;
    this.progress = progress;
  }

  #admit(name: string, size = 0): string | null {
    if (++this.#members > MOST_MEMBERS) throw tooMuch(counted(MOST_MEMBERS, 'file'));
    if (!((this.#bytes += size) <= MOST_BYTES)) throw tooMuch(byteSize(MOST_BYTES));
    return placeOf(name);
  }

  /** A name that comes again replaces the first, as in tar. One that differs only in case must not. */
  #create(place: string, size: number, make: (path: string, isNew: boolean) => void): void {
    const path = join(this.#folder, place);
    requireRoom(this.#folder, size);
    try {
      mkdirSync(dirname(path), { recursive: true });
      make(path, !this.#written.has(place));
    } catch (error) {
      if (!['EEXIST', 'EISDIR', 'ENOTDIR'].includes(codeOf(error))) throw error;
      throw new Problem(`${quoted(place)} in it clashes with another of its names.`, REPACK);
    }
    this.#written.add(place);
  }

  file(name: string, size: number): Filling | null {
    this.close();
    const place = this.#admit(name, size);
    if (place === null) return null;
    let descriptor: number;
    this.#create(place, size, (path, isNew) => {
      this.#descriptor = descriptor = openSync(path, isNew ? 'wx' : 'w');
    });
    return (piece) => writeFileSync(descriptor, piece);
  }

  link(name: string, target: string, kind: Link['kind']): void {
    const place = this.#admit(name);
    if (place !== null) this.#links.push({ place, target, kind });
  }

  other(name: string, kind: 'folder' | 'device'): void {
    const place = this.#admit(name);
    if (place !== null && kind === 'device') this.#devices.push(place);
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = null;
    if (descriptor !== null) closeSync(descriptor);
  }

  /** Returns warnings. */
  finish(): string[] {
    const left = replaceLinks(this.#folder, this.#links, (from, to, size) => {
      this.progress(1);
      this.#admit(to, size);
      this.#create(to, size, (path, isNew) =>
        copyFileSync(join(this.#folder, from), path, isNew ? constants.COPYFILE_EXCL : 0),
      );
    });
    if (this.#written.size === 0) {
      throw new Problem('The archive holds no files.', 'Check that it is the file you meant.');
    }
    const places = left.map(({ place }) => place);
    return [
      ...passedOver('Links that lead to nothing within the archive', places),
      ...passedOver('Devices and other special files', this.#devices),
    ];
  }
}
