import type { LabelEntry } from '../formats/tables/entries.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { colourChannels, defaultName, hexColour } from '../labels/table.ts';
import { Problem } from '../problem.ts';

/** Four bytes for each pixel, red first and alpha last, in rows from the top left. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

const [BLACK, WHITE, CLEAR] = [0, 0xffffff, -1];

/** 0xRRGGBB, or CLEAR for a pixel that is more transparent than not. */
export function colourAt({ data }: Picture, pixel: number): number {
  const at = 4 * pixel;
  return data[at + 3] < 128 ? CLEAR : (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
}

export const isBlank = (colour: number): boolean =>
  colour === CLEAR || colour === WHITE || colour === BLACK;

export const channelsOf = (colour: number): number[] => [
  colour >> 16,
  (colour >> 8) & 255,
  colour & 255,
];

/** Turns colours into ids, and counts the pixels that it cannot name. */
export class Palette {
  readonly found = new Set<number>();
  readonly #unknown = new Map<number, number>();
  readonly #ids = new Map([[CLEAR, 0]]);
  readonly #entries: { id: number; name: string; channels: number[] }[];
  readonly #tolerance: number;

  constructor(entries: readonly LabelEntry[], tolerance: number) {
    this.#tolerance = tolerance;
    this.#entries = entries.flatMap(({ id, name = defaultName(id), colour }) =>
      colour ? { id, name, channels: colourChannels(colour) } : [],
    );
  }

  #match(colour: number): number {
    const own = channelsOf(colour);
    const reach = isBlank(colour) ? 0 : this.#tolerance;
    const [best, rival] = this.#entries
      .flatMap((entry) => {
        const off = Math.max(...own.map((value, n) => Math.abs(value - entry.channels[n])));
        return off <= reach ? { ...entry, off } : [];
      })
      .sort((a, b) => a.off - b.off)
      .filter((entry, n, all) => n === 0 || entry.id !== all[0].id);
    if (!best) return 0;
    if (best.off !== rival?.off) return best.id;
    if (best.off > 0) return 0;
    throw new Problem(
      `The colour ${hexColour(own)} stands for both ${best.name} (${best.id}) and ${rival.name} (${rival.id}).`,
      'Give each label a colour of its own.',
    );
  }

  idOf(colour: number): number {
    let id = this.#ids.get(colour);
    if (id === undefined) this.#ids.set(colour, (id = this.#match(colour)));
    if (id) this.found.add(id);
    return id;
  }

  /** Writes a picture's ids, and returns how many pixels have one. */
  read(picture: Picture, ids: LabelArray): number {
    let labelled = 0;
    for (let start = 0, end = 1; start < ids.length; start = end++) {
      const colour = colourAt(picture, start);
      while (end < ids.length && colourAt(picture, end) === colour) end++;
      const id = this.idOf(colour);
      ids.fill(id, start, end);
      if (id) labelled += end - start;
      else if (!isBlank(colour)) {
        this.#unknown.set(colour, (this.#unknown.get(colour) ?? 0) + end - start);
      }
    }
    return labelled;
  }

  /** The most frequent first. */
  unknown(): { colour: string; pixels: number }[] {
    return [...this.#unknown]
      .sort((a, b) => b[1] - a[1])
      .map(([colour, pixels]) => ({ colour: hexColour(channelsOf(colour)), pixels }));
  }
}
