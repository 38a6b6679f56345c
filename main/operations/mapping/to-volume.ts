import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { fillingOf } from '../../../core/mapping/filling.ts';
import { moveMesh } from '../../../core/mesh/stored.ts';
import { onlyMap, requireSameVertices, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { pushing, targetOf, type Step } from '../../../core/transform/chain.ts';
import { pointMapper } from '../../../core/transform/transform.ts';
import { counted, rounded } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import { doubtOf } from '../apply.ts';
import { operation } from '../operation.ts';
import { argumentList, optionalFlag, type Named } from '../ports.ts';
import { IMAGES, LIKE, outputSpace, withImages } from '../transform-inputs.ts';
import { filledWithLabels, filledWithValues } from './filled.ts';
import { DEPTHS, doubtsOfPlace, hemispheresOf, RIBBON_INPUTS, type Hemisphere } from './ribbons.ts';

/** The hemisphere that each file belongs on: by its side, or without one by the order. */
function homesOf(files: Named<VertexData>[], hemispheres: Hemisphere[]): Hemisphere[] {
  const homes = files.map((file, n) => {
    const { side } = file.value;
    const byOrder = files.length === hemispheres.length ? hemispheres[n] : undefined;
    const home = side ? hemispheres.find((each) => (each.side ?? side) === side) : byOrder;
    if (!home) {
      throw new Problem(
        side
          ? `${file.path}: It is of the ${side} hemisphere, but the surfaces are not.`
          : `${file.path}: It does not say which hemisphere it is of.`,
        'Give the surfaces of its side, or state its side with "earbar convert --side".',
      );
    }
    requireSameVertices(file, { path: home.path, value: home.white });
    return home;
  });
  if (new Set(homes).size === homes.length) return homes;
  throw new Problem(
    'Several of them belong on the same surfaces.',
    'Give one file, a white and a pial surface for each hemisphere.',
  );
}

function carried(hemisphere: Hemisphere, step: Step, warnings: string[]): Hemisphere {
  const doubt = doubtOf({ kind: 'mesh', value: hemisphere.white }, step);
  if (doubt) warnings.push(`${hemisphere.path}: It ${doubt}: check --inverse.`);
  const move = pointMapper(pushing([step]));
  const [white, pial] = [hemisphere.white, hemisphere.pial].map((mesh) =>
    moveMesh(mesh, move, false),
  );
  return { ...hemisphere, white, pial };
}

function chosenMaps(
  { path, value }: Named<VertexData>,
  map: number | undefined,
  warnings: string[],
): VertexData {
  if (map || value.kind === 'values') return map ? onlyMap(value, map) : value;
  if (value.maps.length > 1)
    warnings.push(`${path}: The first of its ${value.maps.length} maps is taken; see --map.`);
  return onlyMap(value, 1);
}

export const surfaceToVolume = operation({
  id: 'surface.to-volume',
  title: 'Surface to volume',
  summary:
    "Fill the voxels between the white and pial surfaces with their vertices' labels or values, in the surfaces' space or through a transform in another.",
  paper: 'Balan et al. (2024), MEBRAINS 1.0, Registration of a surface-based atlas',
  product: 'Volume',
  inputs: {
    data: argumentList('vertexData', 'Labels or values for vertices: a file for each hemisphere.'),
    ...RIBBON_INPUTS,
    like: LIKE,
    transform: optionalFlag(
      'transform',
      "Carry the surfaces from this transform's moving space to its fixed one, whose grid is then the default.",
    ),
    ...IMAGES,
  },
  outputs: { out: 'any' },
  parameters: z.object({
    inverse: field(z.boolean().default(false), {
      label: 'Inverse',
      summary: 'Carry them from fixed to moving space.',
    }),
    map: field(z.number().int().min(1).optional(), {
      label: 'Map',
      summary: 'The map to take, counting from 1. Default: the first of labels, and all of values.',
    }),
    margin: field(z.number().min(0).max(2).default(0), {
      label: 'Margin',
      summary: 'Also fill this far beyond each surface.',
      unit: 'mm',
    }),
    ...DEPTHS.shape,
  }),
  run(inputs, settings, { control }) {
    const [{ like, transform }, { inverse }, warnings] = [inputs, settings, [] as string[]];
    if (inverse && !transform)
      throw new Problem(
        'There is no transform to invert.',
        'Give --transform, or leave out --inverse.',
      );
    const reference = like ?? transform;
    if (!reference)
      throw new Problem('There is no grid to fill.', 'Name a volume on it with --like.');
    const step = transform && { transform: withImages({ ...inputs, transform }), inverse };
    const onto = outputSpace(like, step ? targetOf(step) : null, reference.path);
    const homes = homesOf(inputs.data, hemispheresOf(inputs, settings, warnings)).map((each) =>
      step ? carried(each, step, warnings) : each,
    );
    const all = inputs.data.map((file) => chosenMaps(file, settings.map, warnings));
    const labels = all.filter((each) => each.kind === 'labels');
    const values = all.filter((each) => each.kind === 'values');
    if (labels.length > 0 && values.length > 0)
      throw new Problem('One holds labels and the other values.', 'Map each by itself.');

    warnings.push(...doubtsOfPlace(homes, onto.grid, reference.path));
    const fillings = homes.map((home, n) => {
      reportProgress(control, n / homes.length);
      return fillingOf(home, onto.grid);
    });
    if (fillings.every(({ voxels }) => voxels.length === 0)) {
      throw new Problem(
        `${reference.path}: None of its voxels lies between the surfaces.`,
        'Check that white and pial differ, and give --transform if they are in another space.',
      );
    }
    const {
      out,
      voxels,
      warnings: doubts,
    } = labels.length > 0
      ? filledWithLabels(labels, fillings, onto)
      : filledWithValues(values, fillings, onto);
    const volumeMm3 = voxels * voxelVolumeMm3(onto.grid);
    const lines = [`Filled ${counted(voxels, 'voxel')}, or ${rounded(volumeMm3, 1)} mm³.`];
    return {
      outputs: { out },
      data: { kind: all[0].kind, voxels, volumeMm3 },
      report: { lines, warnings: [...warnings, ...doubts] },
    };
  },
});
