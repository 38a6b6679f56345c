import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Frame } from '../../core/geometry/frames.ts';
import { areaMm2, isClosed } from '../../core/mesh/measures.ts';
import { readMesh, writeMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';

/** A corner of a box of 1 x 2 x 3 mm, whose faces have 1 + 1.5 + 3 + 3.5 mm². */
const POINTS = [
  [10, 20, 30],
  [10, 22, 30],
  [11, 20, 30],
  [10, 20, 33],
];
const FACES = [
  [0, 1, 2],
  [0, 2, 3],
  [0, 3, 1],
  [2, 1, 3],
];
const CORNER = {
  points: Float32Array.from(POINTS.flat()),
  triangles: Uint32Array.from(FACES.flat()),
};
const IN_LPS = POINTS.map(([x, y, z]) => [-x, -y, z]);

function read(name: string, content: string | Uint8Array, frame?: Frame) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return readMesh({ roots: [], uploads: [{ name, bytes }] }, name, frame);
}

const lines = (rows: number[][], start = '') =>
  rows.map((row) => `${start}${row.join(' ')}\n`).join('');

function textStl(title: string, points: number[][]) {
  const facets = FACES.map((face) =>
    lines(
      face.map((n) => points[n]),
      ' vertex ',
    ),
  );
  const body = facets.map((each) => `facet normal 0 0 0\nouter loop\n${each}endloop\nendfacet\n`);
  return `solid ${title}\n${body.join('')}endsolid\n`;
}

const plyHeader = (format: string) =>
  `ply\nformat ${format} 1.0\ncomment SPACE=LPS\nelement vertex 4\nproperty double x\nproperty double y\n` +
  'property double z\nproperty uchar red\nelement face 4\nproperty list uint8 int16 vertex_index\nend_header\n';

test('area and closure are those of the formula', () => {
  expect([areaMm2(CORNER), isClosed(CORNER)]).toEqual([9, true]);
  expect(isClosed({ ...CORNER, triangles: CORNER.triangles.slice(3) })).toBe(false);
});

test("an STL's frame is its tag, or else RAS, which is said and can be switched", async () => {
  expect(await read('a.stl', textStl('SPACE=LPS', IN_LPS))).toEqual({ ...CORNER, warnings: [] });
  expect(await read('a.stl', textStl('SPACE=RAS', POINTS))).toEqual({ ...CORNER, warnings: [] });
  expect(await read('a.stl', textStl('', IN_LPS), 'LPS')).toEqual({ ...CORNER, warnings: [] });
  const warnings = [expect.stringContaining('RAS millimetres are assumed')];
  expect(await read('a.stl', textStl('', POINTS))).toEqual({ ...CORNER, warnings });
});

test('PLY and OBJ keep the order of their vertices', async () => {
  const body = lines(IN_LPS.map((p) => [...p, 255])) + lines(FACES, '3 ');
  expect(await read('a.ply', plyHeader('ascii') + body)).toMatchObject(CORNER);
  const bigEndian = Buffer.concat([
    Buffer.from(plyHeader('binary_big_endian')),
    ...IN_LPS.flatMap((p) => [Buffer.from(Float64Array.from(p).buffer).swap64(), Buffer.of(255)]),
    ...FACES.map(([a, b, c]) => Buffer.of(3, 0, a, 0, b, 0, c)),
  ]);
  expect(await read('a.ply', bigEndian)).toMatchObject(CORNER);
  const faces = 'f 1/1/1 2/1/1 3/1/1 4/1/1\nf -4//1 -1//1 -3//1\nf 3 2 4\n';
  expect(
    await read('a.obj', `# SPACE=LPS\n${lines(IN_LPS, 'v ')}vn 0 0 1\n${faces}`),
  ).toMatchObject(CORNER);
});

test.each(['gii', 'stl', 'ply', 'obj'])('.%s comes back whole, or is refused', async (ending) => {
  const path = join(scratch(), `a.${ending}`);
  const mesh = { ...CORNER, points: CORNER.points.map((value) => value / 7) };
  await writeMesh(path, mesh);
  expect(await readMesh(ANY_FILE, path)).toMatchObject({ ...mesh, warnings: [] });
  await expect(read(path, readFileSync(path).subarray(0, -3))).rejects.toThrow('cut off');
  await expect(read(path, '')).rejects.toThrow('empty');
  await writeMesh(path, { ...mesh, points: mesh.points.slice(0, 9) });
  await expect(readMesh(ANY_FILE, path)).rejects.toThrow(/not among its 3|not a number/);
});

describe.skipIf(!hasOracle)('by other readers', () => {
  test('a binary STL has outward normals, and may be titled "solid"', async () => {
    const path = join(scratch(), 'a.stl');
    await writeMesh(path, CORNER);
    const facets = python(
      `t = np.fromfile(args, [('n', '<3f4'), ('v', '<(3,3)f4'), ('a', '<u2')], offset=84)
result = [t['n'][0], t['v']]`,
      path,
    );
    expect(facets).toEqual([[0, 0, -1], FACES.map((face) => face.map((n) => POINTS[n]))]);
    const bytes = readFileSync(path);
    bytes.write('solid ');
    expect(await read('a.stl', bytes)).toMatchObject(CORNER);
  });

  test('GIFTI is read in every form as nibabel reads it, and written with its metadata', async () => {
    const folder = scratch();
    const paths: string[] = python(
      `import base64, itertools, zlib
result = []
for encoding, endian, order in itertools.product(['ASCII', 'Base64Binary', 'GZipBase64Binary'], ['Little', 'Big'], ['Row', 'Column']):
    xml = '<?xml version="1.0"?><GIFTI Version="1.0" NumberOfDataArrays="2">'
    for intent, name, code, rows in [('POINTSET', 'FLOAT32', 'f4', args[1]), ('TRIANGLE', 'INT32', 'i4', args[2])]:
        flat = np.array(rows, '<>'[endian == 'Big'] + code).ravel('CF'[order == 'Column'])
        raw = zlib.compress(flat.tobytes()) if 'GZip' in encoding else flat.tobytes()
        text = chr(10).join('%g %g %g' % tuple(row) for row in flat.reshape(4, 3)) if encoding == 'ASCII' else base64.b64encode(raw).decode()
        xml += f'''<DataArray Intent="NIFTI_INTENT_{intent}" DataType="NIFTI_TYPE_{name}" Dimensionality="2" Dim0="4" Dim1="3"
          ArrayIndexingOrder="{order}MajorOrder" Encoding="{encoding}" Endian="{endian}Endian"><MetaData><MD><Name>Side</Name>
          <Value><![CDATA[<left> & é]]></Value></MD></MetaData><Data>{text}</Data></DataArray>'''
    result.append(f'{args[0]}/{encoding}{endian}{order}.gii')
    open(result[-1], 'w', encoding='utf8').write(xml + '</GIFTI>')
    # nibabel 5.0 takes text in rows, whatever the file says.
    assert (encoding, order) == ('ASCII', 'Column') or nib.load(result[-1]).darrays[0].data.tolist() == args[1]`,
      [folder, POINTS, FACES],
    );
    for (const path of paths) expect(await readMesh(ANY_FILE, path)).toMatchObject(CORNER);
    await writeMesh(join(folder, 'out.gii'), await readMesh(ANY_FILE, paths[0]));
    const back = python(
      `g = nib.load(args)\nresult = [*g.agg_data(), dict(g.darrays[0].meta)]`,
      join(folder, 'out.gii'),
    );
    expect(back).toEqual([POINTS, FACES, { Side: '<left> & é' }]);
  });
});

test.skipIf(!hasData)("NMT's surfaces have their published areas, in every format", async () => {
  for (const [name, area] of Object.entries({ white: 9621, mid: 10933, gray: 12706 })) {
    const mesh = await readMesh(
      ANY_FILE,
      join(data.nmt, `NMT_v2.0_sym_surfaces/lh.${name}_surface.rsl.gii`),
    );
    const path = join(scratch(), `a.${{ white: 'stl', mid: 'ply', gray: 'obj' }[name]}`);
    await writeMesh(path, mesh);
    for (const each of [mesh, await readMesh(ANY_FILE, path)]) {
      expect([each.points.length / 3, Math.round(areaMm2(each)), isClosed(each)]).toEqual([
        40962,
        area,
        true,
      ]);
    }
  }
});
