import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { TABLE_FORMAT_NAMES } from '../../core/formats/tables/entries.ts';
import { parseLabelTable } from '../../core/formats/tables/read.ts';
import {
  fitTable,
  formatNamed,
  TABLE_FORMATS,
  writeLabelTable,
} from '../../core/formats/tables/write.ts';
import { kindOfText } from '../../core/formats/text-kind.ts';
import { EMPTY_TABLE, labelTableSchema, mergeLabels, newLabel } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { atlasOf, rowGrid } from '../support/grids.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { hasWorkbench, printed } from '../support/surface-peers.ts';
import { readAtlas } from '../support/volumes.ts';

const parse = (text: string | Buffer) => parseLabelTable(Buffer.from(text));
const PUTAMEN = { id: 12, name: 'Left-Putamen' };
const PINK = { ...PUTAMEN, colour: '#ec0db0' };

test.each([
  [
    'itksnap',
    '# IDX -R- -G- -B- -A-- VIS MSH LABEL\n   12  236   13  176  0.5  1  0  "Left-Putamen"',
  ],
  ['itksnap', '12\t236\t13\t176\t1\t1\t1\tLeft-Putamen'],
  ['freesurfer', 'No. Label Name R G B A\n0 Unknown 0 0 0 0\n12 Left-Putamen 236 13 176 0'],
  ['freesurfer', '12 Left-Putamen 236 13 176 0 2'],
  [
    'slicer',
    '# Color table file a.ctbl\n# 2 values\n0 Background 0 0 0 0\n12 Left-Putamen 236 13 176 255',
  ],
  [
    'slicer-csv',
    'LabelValue,Name,Color_R,Color_G,Color_B,Color_A,Type_CodeMeaning\n12,Left-Putamen,236,13,176,255,Tissue',
  ],
  ['workbench', 'Left-Putamen\n12 236 13 176 255\n'],
  ['bids', 'index\tname\tabbreviation\tcolor\tmapping\n12\tLeft-Putamen\tn/a\t#EC0DB0\t8'],
  ['csv', 'id,name,RGB\n12,Left-Putamen,"rgb(236, 13, 176)"'],
  ['afni-key', '12 Left-Putamen 2001', PUTAMEN],
  [
    'afni-niml',
    '<VALUE_LABEL_DTABLE\n ni_type="2*String"\n ni_dimen="2" >\n "0" "Unknown"\n "12" "Left-Putamen"\n</VALUE_LABEL_DTABLE>',
    PUTAMEN,
  ],
  [
    'afni-atlas',
    '# <ours>\n<atlas_point_list\n ni_form="ni_group" >\n<ATLAS_POINT\n STRUCT=Pu\n VAL="12"\n LONGNAME="Left-Putamen"\n/>\n</atlas_point_list>',
    { ...PUTAMEN, abbreviation: 'Pu' },
  ],
])('%s is told by its content: %j', (format, text, entry = PINK) => {
  const read = parse(text);
  expect([read.format, read.entries]).toEqual([format, [entry]]);
});

test('a number that tells names apart stays in them', () => {
  expect(parse('1 area 45\n2 area 46').entries.map(({ name }) => name)).toEqual([
    'area 45',
    'area 46',
  ]);
});

test.each([
  ['index,label,name\n1,12,a', 'from "index", not from "label"'],
  ['id,name\n#REF!,a\n2,b\n,c', 'without an id are left out: 2, 4'],
  ['id,name,colour\n1,a,teal', 'row 2 are not understood'],
  ['id,name,parent\n1,a,7', 'parent "7"'],
])('what is doubtful in %j is said', (text, warning) => {
  expect(parse(text).warnings).toEqual([expect.stringContaining(warning)]);
});

test('parents may be named, and come after their parts', () => {
  expect(parse('id,name,parent\n3,c,b\n2,b,1\n1,a,').entries).toMatchObject([
    { id: 3, parent: 2, level: 3 },
    { id: 2, parent: 1, level: 2 },
    { id: 1, parent: 0, level: 1 },
  ]);
});

describe.each(TABLE_FORMAT_NAMES)('%s', (format) => {
  const { holds, ending } = TABLE_FORMATS[format];
  const comesBack = (table) => {
    const read = parse(writeLabelTable(table, format).text);
    const kept = ({ id, name, colour, abbreviation, parent, level }) => ({
      id,
      name,
      ...(holds.includes('colours') && { colour }),
      ...(holds.includes('abbreviations') && abbreviation && { abbreviation }),
      ...(holds.includes('hierarchy') && { parent, level }),
    });
    expect([read.format, read.warnings]).toEqual([format, []]);
    const { labels } = mergeLabels(EMPTY_TABLE, read.entries);
    expect(labels).toMatchObject(fitTable(table, format).table.labels.map(kept));
  };

  test('gives back what it holds, and is named by its ending', async () => {
    const name = fc.constantFrom(
      '=SUM(A1)',
      '<img onerror=x>',
      'a, b; c',
      'é &amp; 🐒',
      'area 45',
      'd\'s "e"\nf',
      '-x',
      '#a',
      '8',
      'name',
    );
    const rows = fc.uniqueArray(fc.tuple(fc.integer({ min: 2, max: 32767 }), name), {
      selector: ([id]) => id,
    });
    const property = fc.property(rows, (parts) => {
      const labels = parts.map(([id, text]) => ({ id, name: text, parent: 1, level: 2 }));
      comesBack(mergeLabels(EMPTY_TABLE, [{ id: 1, name: 'all', abbreviation: '=A' }, ...labels]));
    });
    await fc.assert(property, { numRuns: 30 });
    expect(formatNamed(`atlas${ending}`)).toBe(format);
  });

  test('gives a table or a named error, however it is damaged', async () => {
    const labels = [newLabel(1, { name: 'a b' }), newLabel(20, { parent: 1, level: 2 })];
    const { text } = writeLabelTable({ levels: 2, labels }, format);
    const piece = fc.constantFrom(...'"\'\n\t ,;#<>&:-.09e\0', '', '1: a', '&#x;', '99999999999');
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), piece), { maxLength: 5 });
    const property = fc.property(edits, (all) => {
      const damaged = all.reduce(
        (s, [at, cut, put]) => s.slice(0, at) + put + s.slice(at + cut),
        text,
      );
      kindOfText(Buffer.from(damaged));
      try {
        labelTableSchema.parse(mergeLabels(EMPTY_TABLE, parse(damaged).entries));
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
      }
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test('has no cell that a spreadsheet would run', () => {
    const labels = [newLabel(1, { name: '=SUM(A1)', abbreviation: '@b' })];
    const { text } = writeLabelTable({ levels: 1, labels }, format);
    const cells = [',', '\t'].flatMap((delimiter) =>
      Papa.parse<string[]>(text, { delimiter }).data.flat(),
    );
    expect(cells.filter((cell) => /^[=@]/.test(cell))).toEqual([]);
    expect(parse(text).entries[0].name).toBe('=SUM(A1)');
  });

  test.skipIf(!hasData)("gives back SARM's key", () => {
    const key = readFileSync(join(data.nmt, 'tables_SARM/SARM_key_table.csv'));
    comesBack(mergeLabels(EMPTY_TABLE, parse(key).entries));
  });
});

test('what a format cannot hold is warned of', () => {
  const labels = [
    newLabel(1, { name: 'basal ganglia', abbreviation: 'BG' }),
    newLabel(2, { name: 'twin', parent: 1, level: 2 }),
    newLabel(3, { name: 'twin', parent: 1, level: 2 }),
    newLabel(2_000_000, { name: 'far' }),
  ];
  const written = (format) => writeLabelTable({ levels: 2, labels }, format);
  expect(written('slicer').warnings).toEqual([
    expect.stringContaining('no id above 1,000,000, so it leaves out 1 label'),
    expect.stringContaining('no place for the abbreviations or the hierarchy'),
    expect.stringContaining('"basal ganglia" becomes "basal_ganglia"'),
  ]);
  expect(written('workbench').warnings[1]).toContain('"twin" becomes "twin_3"');
  expect(written('csv').warnings).toEqual([]);
  // FreeSurfer's last number is a transparency, and Slicer's an opacity.
  expect(written('freesurfer').text).toMatch(/^2 twin \d+ \d+ \d+ 0$/m);
  expect(written('slicer').text).toMatch(/^2 twin \d+ \d+ \d+ 255$/m);
});

test.skipIf(!hasWorkbench)(
  'Workbench reads the list and the header, and its changes are read',
  async () => {
    const folder = scratch();
    const [own, bare, list, imported, exported] = ['a.nii', 'b.nii', 'l.txt', 'c.nii', 'e.txt'].map(
      (name) => join(folder, name),
    );
    const labels = [newLabel(2, { name: 'caudé <&> tail', colour: '#0180fe' })];
    const grid = { ...rowGrid(2, 0), dims: [2, 2, 2] };
    await writeAtlas(own, atlasOf(grid, [0, 2, 0, 0, 0, 0, 0, 0], labels), false);
    printed('wb_command', '-volume-label-export-table', own, '1', exported);
    expect(readFileSync(exported, 'utf8')).toBe('caudé <&> tail\n2 1 128 254 255\n');

    await writeVolume(bare, newVolume(grid, Uint8Array.of(0, 2, 0, 0, 0, 0, 0, 0)));
    const renamed = [{ ...labels[0], name: 'left putamen' }];
    writeFileSync(list, writeLabelTable({ levels: 1, labels: renamed }, 'workbench').text);
    for (const source of [bare, own]) {
      printed('wb_command', '-volume-label-import', source, list, imported);
      expect((await readAtlas(imported)).atlas.table.labels).toEqual(renamed);
    }
  },
);
