import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLabelTable } from '../../core/formats/tables/read.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { lineage } from '../../core/labels/hierarchy.ts';
import { EMPTY_TABLE, labelsById, mergeLabels, type LabelTable } from '../../core/labels/table.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { atlasOf, rowGrid } from '../support/grids.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { readAtlas } from '../support/volumes.ts';

const keyPath = (family: string, name: string) =>
  join(data.nmt, `tables_${family}`, `${family}_key_${name}`);
const key = (family: string, name: string) =>
  mergeLabels(EMPTY_TABLE, readLabelTable(readFileSync(keyPath(family, name))));

/** Only of the ids present, since the levels cannot place a label that has no voxel. */
const lineages = (table: LabelTable, { ids }: Atlas) =>
  [...new Set(ids)].map((id) =>
    lineage(labelsById(table), id).map((each) => [each.id, each.level]),
  );

describe.skipIf(!hasData)('the tables of real atlases', () => {
  test.each(['CHARM', 'SARM'])("%s's two keys give the same hierarchy", (family) => {
    const [byPaths, byLevels] = [key(family, 'table.csv'), key(family, 'all.txt')];
    expect(byPaths.levels).toBe(6);
    expect(byLevels).toEqual(byPaths);
  });

  test('without a key, SARM has names from its header and a tree from its levels', async () => {
    const path = join(scratch(), 'atlas.nii.gz');
    copyFileSync(data.sarm05, path);
    const { atlas } = await readAtlas(path);
    const { table, header } = atlas;
    expect(labelsById(table).get(48)).toMatchObject({ name: 'putamen', abbreviation: 'Pu' });
    expect(header.space).toBe('NMT2');
    expect(lineages(atlas.table, atlas)).toEqual(lineages(key('SARM', 'table.csv'), atlas));
  });

  test('the key of one level leaves the tree as it is', async () => {
    const { atlas } = await readAtlas(data.sarm05, [keyPath('SARM', '6.txt')]);
    expect(lineages(atlas.table, atlas)).toEqual(lineages(key('SARM', 'table.csv'), atlas));
  });

  test('Yerkes19 has names and colours from its Workbench extension', async () => {
    const byId = labelsById((await readAtlas(data.yerkes)).atlas.table);
    expect(byId.size).toBe(19);
    expect(byId.get(12)).toMatchObject({ name: 'PUTAMEN_LEFT', colour: '#ec0db0' });
  });
});

describe('finding a table', () => {
  async function layout(files: Record<string, string>) {
    const folder = scratch();
    const path = join(folder, 'sym/supplemental/SARM_6.nii');
    await writeVolume(path, newVolume(rowGrid(2, 0), Uint8Array.of(0, 2)));
    for (const name of ['tables_SARM', 'tables_CHARM']) mkdirSync(join(folder, name));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return { folder, path };
  }
  const KEYS = {
    'tables_SARM/SARM_key_table.csv': '1: pallium (Pal),2: claustrum (Cl)',
    'tables_CHARM/CHARM_key_table.csv': '1: frontal (F),2: cingulate (Cg)',
  };
  const second = async (path: string, tables: string[] = []) =>
    labelsById((await readAtlas(path, tables)).atlas.table).get(2);

  test("the package's key of the same family is found", async () => {
    expect(await second((await layout(KEYS)).path)).toMatchObject({ name: 'claustrum', parent: 1 });
  });

  test('a table beside the volume comes before that, and a given one before both', async () => {
    const beside = { 'sym/supplemental/SARM_6_labels.txt': '2 1 2 3 1 1 1 "beside"' };
    const { folder, path } = await layout({ ...KEYS, ...beside, 'given.csv': '2,given' });
    expect((await second(path))?.name).toBe('beside');
    expect((await second(path, [join(folder, 'given.csv')]))?.name).toBe('given');
  });

  test('a BIDS segmentation finds its dseg.tsv', async () => {
    const { folder, path } = await layout({ 'sub-1_dseg.tsv': 'index\tname\n2\tGray Matter\n' });
    copyFileSync(path, join(folder, 'sub-1_dseg.nii'));
    expect((await second(join(folder, 'sub-1_dseg.nii')))?.name).toBe('Gray Matter');
  });

  test('a damaged table that was only found is passed over with a warning', async () => {
    const { path } = await layout({ 'tables_SARM/SARM_key_table.csv': '' });
    expect((await readAtlas(path)).warnings.join()).toMatch(/not used.*SARM_key_table.csv.*empty/);
  });

  test('an exported name beats the key, and a given table changes only what it holds', async () => {
    const { folder, path } = await layout({ ...KEYS, 'given.csv': 'id,name\n2,given' });
    const labels = [{ id: 2, name: 'renamed', abbreviation: 'Re' }];
    await writeAtlas(path, atlasOf(rowGrid(2, 0), [0, 2], labels), false);
    expect((await second(path))?.name).toBe('renamed');
    expect(await second(path, [join(folder, 'given.csv')])).toMatchObject({
      name: 'given',
      abbreviation: 'Re',
    });
  });
});
