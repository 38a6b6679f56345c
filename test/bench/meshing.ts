import { createRequire } from 'node:module';
import { distance } from '../../core/geometry/affine.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { marchCubes } from '../../core/mesh/marching.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { solidMeasures } from '../../core/mesh/measures.ts';
import { structuresOf } from '../../core/mesh/structures.ts';
import { vertexNormals } from '../../core/mesh/normals.ts';
import { surfaceOf } from '../../core/mesh/surface.ts';
import { data } from '../support/places.ts';
import { readAtlas } from '../support/volumes.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';

/** vtk.js's own defaults leave the triangles unjoined and unsmoothed. This joins them, as a mesh needs. */
async function peerMs(masks) {
  const load = async (path) =>
    (await import(createRequire(import.meta.url).resolve(`@kitware/vtk.js/${path}.js`))).default;
  const [ImageData, DataArray, MarchingCubes] = await Promise.all(
    [
      'Common/DataModel/ImageData',
      'Common/Core/DataArray',
      'Filters/General/ImageMarchingCubes',
    ].map(load),
  );
  // It prints a time for each run.
  console.time = console.timeEnd = () => undefined;
  return timeMs(() => {
    for (const { grid, inside } of masks) {
      const image = ImageData.newInstance();
      image.setDimensions(...grid.dims);
      image.getPointData().setScalars(DataArray.newInstance({ values: inside }));
      const filter = MarchingCubes.newInstance({ contourValue: 0.5, mergePoints: true });
      filter.setInputData(image);
      filter.getOutputData();
    }
  });
}

export async function* meshing(): AsyncGenerator<Figure> {
  for (const [name, path] of [
    ['SARM', data.sarm],
    ['CHARM', data.charm],
  ]) {
    const { atlas } = await readAtlas(path);
    const census = censusOf(atlas.grid, atlas.ids);
    let structures;
    const ms = median(await repeat(3, () => timeMs(() => (structures = structuresOf(atlas)))));
    yield {
      what: `Mesh the ${structures.length} structures of ${name}`,
      value: ms / 1000,
      unit: 's',
      atMost: name === 'SARM' ? 3 : undefined,
    };
    const errors = structures.flatMap((mesh) => {
      const [count, { volumeMm3, centreMm }] = [census.get(mesh.label.id), solidMeasures(mesh)];
      const mm3 = count.voxels * voxelVolumeMm3(atlas.grid);
      return mm3 > 5
        ? [[100 * Math.abs(volumeMm3 / mm3 - 1), distance(centreMm, centroidMm(atlas.grid, count))]]
        : [];
    });
    yield {
      what: '  the largest error of a volume',
      value: Math.max(...errors.map(([v]) => v)),
      unit: '%',
      atMost: 3,
    };
    yield {
      what: '  of a centre',
      value: Math.max(...errors.map(([, mm]) => mm)),
      unit: 'mm',
      atMost: 0.1,
    };
    if (name !== 'SARM') continue;
    const maskOf = (id) => maskOfLabels(atlas.grid, atlas.ids, new Set([id]), census.get(id).box);
    const masks = [...census.keys()].map(maskOf);
    const peer = await peerMs(masks);
    yield { what: "vtk.js's marching cubes in each label's box", value: peer / 1000, unit: 's' };
    yield { what: '  times as fast', value: peer / ms, unit: 'x', atLeast: 10 };
    const bare = median(await repeat(3, () => timeMs(() => masks.map((mask) => marchCubes(mask)))));
    yield {
      what: '  for its work alone: the same boxes, without smoothing',
      value: peer / bare,
      unit: 'x',
    };
    const { id } = atlas.table.labels.find((label) => label.name === 'putamen');
    const times = await repeat(9, () => timeMs(() => vertexNormals(surfaceOf(maskOf(id)))));
    yield {
      what: 'Remesh the putamen of both sides',
      value: median(times),
      unit: 'ms',
      atMost: 150,
    };
  }
}
