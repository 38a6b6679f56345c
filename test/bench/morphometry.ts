import { join } from 'node:path';
import { thicknessMm } from '../../core/cortex/measures.ts';
import { distance } from '../../core/geometry/affine.ts';
import { offsetAt, type Grid } from '../../core/geometry/grid.ts';
import { idsAtLevel } from '../../core/labels/hierarchy.ts';
import { maskWhere } from '../../core/labels/window.ts';
import { vertexAreasMm2 } from '../../core/mesh/topology.ts';
import { shiftBy } from '../../core/transform/rigid.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { resampleAtlas } from '../../main/registration/resample.ts';
import { refineCorticalAtlas } from '../../main/segmentation/morphometry/atlas.ts';
import { regionalMeasures } from '../../main/segmentation/morphometry/measures.ts';
import { regionByLayout } from '../../main/segmentation/morphometry/region.ts';
import { greyMask, type Shares } from '../../main/segmentation/morphometry/ribbon.ts';
import { sidesByBank, sidesOn } from '../../main/segmentation/morphometry/sides.ts';
import { corticalThickness } from '../../main/segmentation/morphometry/thickness.ts';
import { context, dice, mean, spaceOf } from '../support/animals.ts';
import { data } from '../support/places.ts';
import { verticesOf } from '../support/sheets.ts';
import { readAtlas } from '../support/volumes.ts';
import { shadedYerkes } from './anatomies.ts';
import { median, type Figure } from './measure.ts';

const PUBLISHED_MM = 2.16;
const LEVEL = 4;

function sharesOf(grid: Grid, ids: ArrayLike<number>, greys = [2]): Shares {
  const [own, space] = [Uint8Array.from(ids), spaceOf(grid)];
  const grey = maskWhere(own, (id) => greys.includes(id));
  return { ...space, grey, white: maskWhere(own, (id) => id === 4) };
}

/** For each vertex: its middle, its area, and the thickness between its two ends and to the nearest vertex. */
async function published(whitePath: string, pialPath: string) {
  const [white, pial] = await Promise.all([whitePath, pialPath].map((p) => readMesh(ANY_FILE, p)));
  const mid = { ...white, points: white.points.map((mm, n) => (mm + pial.points[n]) / 2) };
  const [areas, nearest] = [vertexAreasMm2(mid), thicknessMm(white, pial)];
  const [inner, outer] = [white, pial].map((mesh) => verticesOf(mesh));
  return verticesOf(mid).map((mm, v) => {
    return { mm, areaMm2: areas[v], linkedMm: distance(inner[v], outer[v]), nearestMm: nearest[v] };
  });
}

function correlation(pairs: number[][]) {
  const [a, b] = [0, 1].map((n) => mean(pairs.map((pair) => pair[n])));
  const moment = (m: number, n: number) =>
    mean(pairs.map((p) => (p[m] - [a, b][m]) * (p[n] - [a, b][n])));
  return moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1));
}

async function* yerkes(): AsyncGenerator<Figure> {
  const { scan, truth } = await shadedYerkes();
  const { thickness } = corticalThickness(sharesOf(scan.grid, truth), context);
  const path = (name: string) =>
    join(data.folder, `yerkes19/MacaqueYerkes19.L.${name}.32k_fs_LR.surf.gii`);
  // The stripped T1 lies one voxel to the left of the surfaces.
  const pairs = (await published(path('white'), path('pial')))
    .map(({ mm: [x, y, z], nearestMm }) => [
      thickness.data[offsetAt(scan.grid, [x - 0.5, y, z])],
      nearestMm,
    ])
    .filter(([own]) => own > 0);
  const excess = median(pairs.map(([own, theirs]) => own - theirs));
  yield {
    what: "Yerkes19's filled surfaces: median excess over their thickness",
    value: excess,
    unit: 'mm',
  };
  yield { what: '  correlation by vertex', value: correlation(pairs), unit: '' };
}

export async function* morphometry(): AsyncGenerator<Figure> {
  const { atlas: five } = await readAtlas(data.t1.replace('.nii', '_segmentation.nii'));
  const [{ grid }, { atlas }] = [five, await readAtlas(data.charm05)];
  const [shares, started] = [sharesOf(grid, five.ids), performance.now()];
  const cortex = corticalThickness(shares, context);
  const seconds = (performance.now() - started) / 1000;
  yield {
    what: "Thickness of NMT v2's segmentation at 0.5 mm",
    value: seconds,
    unit: 's',
    atMost: 5,
  };
  const bounds = { unit: 'mm', atLeast: PUBLISHED_MM - 0.25, atMost: PUBLISHED_MM + 0.25 };
  yield { what: '  median', value: cortex.summary.medianThicknessMm, ...bounds };

  const sides = sidesByBank(sidesOn(grid, [], 0, context), cortex);
  const fitted = refineCorticalAtlas(atlas, cortex, sides, context);
  const path = (name: string) => join(data.nmt, `NMT_v2.0_sym_surfaces/lh.${name}_surface.rsl.gii`);
  const [ids, vertices] = [idsAtLevel(fitted, LEVEL), await published(path('white'), path('gray'))];
  const byRegion = Map.groupBy(vertices, ({ mm }) => ids[offsetAt(grid, mm)]);
  const regions = regionalMeasures({ name: 'CHARM', atlas: fitted }, cortex.thickness, sides)
    .filter(({ level, side, id }) => level === LEVEL && side === 'left' && byRegion.has(id))
    .map((row) => {
      const own = byRegion.get(row.id)!;
      const weighed = (key: 'linkedMm' | 'nearestMm') => mean(own.map((v) => v[key] * v.areaMm2));
      const each = mean(own.map((v) => v.areaMm2));
      return {
        row,
        areaMm2: each * own.length,
        linkedMm: weighed('linkedMm') / each,
        nearestMm: weighed('nearestMm') / each,
      };
    });
  for (const [key, how] of [
    ['linkedMm', 'between its ends'],
    ['nearestMm', 'to the nearest vertex'],
  ] as const) {
    const pairs = regions.map((each) => [each.row.thicknessMm!, each[key]]);
    const what = `  ${pairs.length} regions against the surfaces, ${how}: mean gap`;
    yield { what, value: mean(pairs.map(([a, b]) => Math.abs(a - b))), unit: 'mm' };
    yield { what: '    correlation', value: correlation(pairs), unit: '' };
  }
  const areas = regions.map(({ row, areaMm2 }) => [row.areaMm2!, areaMm2]);
  const [own, theirs] = [0, 1].map((n) => mean(areas.map((pair) => pair[n])));
  yield { what: "  area over the mid surface's in the cortex", value: own / theirs, unit: '' };
  yield {
    what: '    median gap by region',
    value: median(areas.map(([a, b]) => 100 * Math.abs(a / b - 1))),
    unit: '%',
  };

  const shifted = resampleAtlas(atlas, [shiftBy([0.5, 1, 0.5])], atlas, 0, context);
  const right = (some: ArrayLike<number>) =>
    100 *
    mean([...atlas.ids].flatMap((id, at) => (id && shares.grey[at] ? +(some[at] === id) : [])));
  yield {
    what: 'CHARM fitted to its own cortex: voxels that keep their label',
    value: right(fitted.ids),
    unit: '%',
  };
  yield { what: '  shifted by 1.2 mm', value: right(shifted.ids), unit: '%' };
  yield {
    what: '    and fitted',
    value: right(refineCorticalAtlas(shifted, cortex, sides, context).ids),
    unit: '%',
  };

  const three = sharesOf(grid, five.ids, [2, 3]);
  const { region } = regionByLayout(three, context);
  const guessed = greyMask(three).map((isGrey, at) => isGrey & region![at]);
  yield {
    what: 'Cortex told from other grey matter by its place alone, Dice',
    value: dice(guessed, shares.grey),
    unit: '',
  };
  yield* yerkes();
}
