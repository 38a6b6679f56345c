import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Frame } from '../../core/geometry/frames.ts';
import { readPoints, writePoints } from '../../main/files/points.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { triple } from '../support/grids.ts';
import { scratch } from '../support/scratch.ts';

function read(content: string | Uint8Array, name = 'p.csv', frame?: Frame) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return readPoints({ roots: [], uploads: [{ name, bytes }] }, name, frame);
}

const fcsv = (system: string, xyz: string) =>
  `# Markups fiducial file version = 4.11\n# CoordinateSystem = ${system}\n` +
  '# columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID\n' +
  `1,${xyz},0,0,0,1,1,1,0,Aé,,,2,0\n`;
const markups = (more: object, position: number[]) =>
  JSON.stringify({ markups: [{ ...more, controlPoints: [{ label: 'Aé', position }] }] });
const CLEAN = 'name,x,y,z\nAé,-12.5,20,17.25\n';

test.each<[string, string | Uint8Array]>([
  ['.fcsv in RAS', fcsv('RAS', '-12.5,20,17.25')],
  ['.fcsv in system 0', fcsv('0', '-12.5,20,17.25')],
  ['.fcsv in LPS', fcsv('LPS', '12.5,-20,17.25')],
  ['.fcsv in system 1', fcsv('1', '12.5,-20,17.25')],
  [
    '.fcsv from a spreadsheet',
    fcsv('0', '-12.5,20,17.25').replaceAll(',', ';').replaceAll('.', ','),
  ],
  ['markups in LPS', markups({ coordinateSystem: 'LPS' }, [12.5, -20, 17.25])],
  ['markups in RAS', markups({ coordinateSystem: 'RAS' }, [-12.5, 20, 17.25])],
  ['markups in microns', markups({ coordinateUnits: 'um' }, [12500, -20000, 17250])],
  ["Slicer's table", 'label,l,p,s,defined\nAé,12.5,-20,17.25,1\nB,0,0,0,0\n'],
  ['a mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['decimal commas', 'name;x;y;z\nAé;-12,5;20;17,25\n'],
  ['decimal commas and no headings', 'Aé;-12,5;20;17,25\n'],
  ['a title', `Targets of monkey B,,,\n\n${CLEAN}`],
  ['no headings', 'Aé\t−12.5\t20\t17.25\n'],
  ['other headings', 'No,Z (cm),Y (cm),X (cm),Label\n7,1.725,2,-1.25,Aé\n'],
  ['headings in LPS', 'name,x_lps,y_lps,z_lps\nAé,12.5,-20,17.25\n'],
  ["Excel's separator line", 'sep=;\nBezeichnung;X;Y;Z;;\n"Aé";-12,5\u00a0;20;17,25;;\n;;;;;\n'],
  ['a row of units', 'name,x,y,z\n,cm,cm,cm\nAé,-1.25,2,1.725\n'],
  ['a .fcsv under a title', `sep=,\nMonkey B,,,,\n${fcsv('LPS', '12.5,-20,17.25')}`],
  ['headings in a comment', '# z y x name\n17.25 20 -12.5 Aé\n'],
])('one point is at the same place in %s', async (_, content) => {
  const { landmarks } = await read(content);
  expect(landmarks).toMatchObject([{ name: 'Aé', worldMm: [-12.5, 20, 17.25] }]);
});

test("a spreadsheet's row of totals is pointed out", async () => {
  expect((await read(`${CLEAN}Total,-12.5,20,17.25\n`)).warnings.join()).toContain('"Total"');
});

test('a frame that is assumed is said, and can be switched', async () => {
  expect((await read(CLEAN)).warnings.join()).toContain('RAS millimetres are assumed');
  expect(await read(CLEAN, 'p.csv', 'LPS')).toMatchObject({
    landmarks: [{ worldMm: [12.5, -20, 17.25] }],
    warnings: [],
  });
  const stated = await read(fcsv('RAS', '1,2,3'), 'p.fcsv', 'LPS');
  expect(stated).toMatchObject({
    landmarks: [{ worldMm: [1, 2, 3] }],
    warnings: [expect.any(String)],
  });
});

test.each([
  ['1,2,3,4\n', 'unclear which'],
  ['name,AP,ML,DV\nA,1,2,3\n', 'Row 1 names stereotaxic axes'],
  ['name AP ML DV\nA 1 2 3\n', 'Row 1 names stereotaxic axes'],
  ['name,x,y,z\nA,1,5,2,5,3,5\n', 'Row 2 has more'],
  ['name,x,y,z\nA,1,,3\nB,1,2,3\n', 'Row 2 has nothing where its y'],
  ['A,1,,3\nB,1,2,3\n', 'Row 1'],
  ['x,y,z,x (mm)\n1,2,3,4\n', 'several columns'],
  [fcsv('2', '1,2,3'), 'not RAS'],
  [fcsv('0', '1,5,2,5,3,5'), 'Row 4 does not fit'],
  [markups({}, [1, 2, 3]).slice(0, -3), 'not a whole Slicer markups file'],
  ['# LPS\nx,y,z\n1,2,3\n', 'mentions LPS'],
  ['# AP ML DV\n1 2 3\n', 'stereotaxic axes'],
  ['x (um);y (um);z (um)\n12,500;1;2\n', 'decimals or thousands'],
  ['', 'empty'],
])('what is unclear is refused: %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each(['fcsv', 'mrk.json', 'csv', 'tsv'])('points come back from .%s', async (ending) => {
  const path = join(scratch(), `p.${ending}`);
  const text = fc.constantFrom(
    '',
    '7',
    '-3',
    'a, "b"; c;d;e',
    '=SUM(A1)',
    "'=x",
    '#1',
    '#a',
    'µ|½',
    '<img>',
  );
  const worldMm = triple(fc.integer({ min: -1e8, max: 1e8 }).map((n) => n / 1e6));
  const lists = fc.array(fc.record({ name: text, description: text, worldMm }), { minLength: 1 });
  const comeBack = fc.asyncProperty(lists, async (landmarks) => {
    await writePoints(path, { landmarks, warnings: [] });
    expect(await readPoints(ANY_FILE, path)).toEqual({ landmarks, warnings: [] });
  });
  await fc.assert(comeBack, { numRuns: 40 });
});

test('further columns are kept, and a formula stays text', async () => {
  const [source, path] = ['a.csv', 'b.csv'].map((name) => join(scratch(), name));
  writeFileSync(source, 'name;depth;x;y;z\n=SUM(A1);-4;1;2;3\n');
  await writePoints(path, await readPoints(ANY_FILE, source));
  expect(readFileSync(path, 'utf8')).toBe("label,r,a,s,description,depth\n'=SUM(A1),1,2,3,,-4\n");
});

test('a hemisphere that disagrees with the sign of x is warned of', async () => {
  const list = (x: number) => `name,Hemisphere,r,a,s\nA,Left,${x},1,2\nB,R,4,1,2\nC,L,0,1,2\n`;
  expect((await read(list(-4))).warnings).toEqual([]);
  expect((await read(list(4))).warnings).toEqual([expect.stringContaining('of 1 point disagrees')]);
});
