import { join } from 'node:path';
import { expect, test } from 'vitest';
import { offeredWriters } from '../../core/formats/volumes/index.ts';
import { notingFlip, wasFlipped } from '../../core/repair/spaces.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { atlasOf, centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';
import { read, readAtlas } from '../support/volumes.ts';

const GRID = storedAs(ORDERS[1], [4, 4, 4], [1, 1, 1], [-2, -2, -2]);
const IDS = centresOf(GRID).map(([x]) => (x > 0 ? 7 : 0));

test.each(offeredWriters('labels'))('$ending keeps the note of a flip', async ({ ending }) => {
  const path = join(scratch(), `labels.${ending}`);
  let atlas = atlasOf(GRID, IDS, [{ id: 7, name: 'Site' }]);
  for (const isFlipped of [true, false]) {
    await writeAtlas(path, { ...atlas, ...notingFlip(atlas) }, false);
    expect(wasFlipped(await read(path))).toBe(isFlipped);
    ({ atlas } = await readAtlas(path));
    expect(atlas.table.labels).toMatchObject([{ name: 'Site' }]);
  }
});
