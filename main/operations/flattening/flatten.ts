import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { distortionOf, flippedInPlane } from '../../../core/flattening/distortion.ts';
import { flatMap, type FlatMap } from '../../../core/flattening/flat-map.ts';
import { crossingsOf } from '../../../core/flattening/rim.ts';
import { areaMm2 } from '../../../core/mesh/measures.ts';
import { corticalMesh } from '../../../core/mesh/stored.ts';
import { rimsOf } from '../../../core/mesh/topology.ts';
import { Problem } from '../../../core/problem.ts';
import { counted, rounded } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import { operation } from '../operation.ts';
import { argument, optionalFlag, repeatedFlag } from '../ports.ts';
import { DISTORTION_EXTRA, distortionLine, distortionMaps } from './distortion.ts';
import { drawnCuts, drawnWall } from './drawn.ts';
import { requireFolded, SIDE_FIELD, sideOf } from './hemispheres.ts';

const MUCH_DISTORTION_PERCENT = 25;
const NOTABLE_SHARE = 0.002;
/** Of a hemisphere's area. The wall has about a tenth. */
const USUAL_WALL = [0.03, 0.2];

function doubtsOf(map: FlatMap, wholeMm2: number, areaPercent: number, isPart: boolean): string[] {
  const wall = map.wallMm2 / wholeMm2;
  const isOdd = wall > USUAL_WALL[1] || (map.wallIsEstimated && wall < USUAL_WALL[0]);
  return [
    isOdd &&
      !isPart &&
      `The wall has ${rounded(100 * wall, 0)}% of the area, where a macaque's has about 10%. Check ${map.wallIsEstimated ? 'the side, or give the wall' : 'the mask'}.`,
    crossingsOf(map.points, rimsOf(map)[0]) > 0 &&
      'Parts of the map lie over each other. Cut it elsewhere, or check the surface for handles.',
    map.severedMm2 > NOTABLE_SHARE * wholeMm2 &&
      `${rounded(map.severedMm2, 0)} mm² are cut off from the rest, and are not on the map.`,
    areaPercent > MUCH_DISTORTION_PERCENT &&
      'The map is much distorted. More cuts would relieve it.',
  ].filter((doubt) => doubt !== false);
}

export const surfaceFlatten = operation({
  id: 'surface.flatten',
  title: 'Flat map',
  summary:
    'Remove the medial wall of a hemisphere, cut it and lay it flat, with its vertex numbers.',
  paper: 'Reveley et al. (2017), Cerebral Cortex 27:4463, Creation of flat map',
  inputs: {
    surface: argument('mesh', 'The white, mid or pial surface of one hemisphere.'),
    wall: optionalFlag(
      'vertexData',
      'A mask of the medial wall, or a parcellation that leaves it out. Without it, it is estimated.',
    ),
    cortex: optionalFlag('vertexData', 'A mask or labels of the part to flatten, however small.'),
    cut: repeatedFlag('points', 'The points of one cut, in order. It can be repeated.'),
  },
  outputs: { out: 'mesh' },
  extras: { distortion: DISTORTION_EXTRA },
  parameters: z.object({
    cutVertices: field(z.array(z.array(z.number().int().min(0)).min(1)).default([]), {
      type: 'lines',
      label: 'Cuts',
      summary: 'The vertices that one cut passes through, from 0. It can be repeated.',
    }),
    usualCuts: field(z.enum(['auto', 'always', 'never']).default('auto'), {
      label: 'Usual cuts',
      summary: 'Whether to make the five usual cuts. Without it, only if none is drawn.',
    }),
    ...SIDE_FIELD,
  }),
  run(inputs, { cutVertices, usualCuts, side: chosen }, { control }) {
    const [lines, warnings]: string[][] = [[], []];
    const surface = inputs.surface.value;
    requireFolded(inputs.surface);
    const side = sideOf(inputs.surface, warnings, chosen);
    if (!side) {
      throw new Problem(
        'It does not say which hemisphere it is, and does not lie beside x = 0.',
        'Give one hemisphere, with --side left or --side right.',
      );
    }
    const wall = drawnWall(inputs, side, lines);
    const cuts = drawnCuts(surface, inputs.cut, cutVertices);
    const withUsualCuts = usualCuts === 'auto' ? cuts.length === 0 : usualCuts === 'always';
    const map = flatMap(surface, { side, wall, cuts, withUsualCuts }, (fraction) =>
      reportProgress(control, fraction),
    );

    const distortion = distortionOf(map, surface.points);
    const { medianAreaPercent, medianEdgePercent } = distortion;
    const { wallIsEstimated, wallMm2, severedMm2 } = map;
    const [flipped, mapMm2] = [flippedInPlane(map).length, areaMm2(map)];
    const isPart = inputs.cortex !== undefined;
    const removed = `${wallIsEstimated ? 'of estimated' : 'of'} medial wall`;
    lines.push(
      `A ${side} map of ${rounded(mapMm2, 0)} mm², without ${rounded(wallMm2, 0)} mm² ${isPart ? 'outside the mask' : removed}.`,
      distortionLine(distortion),
    );
    const sizes = { areaMm2: mapMm2, wallMm2, wallIsEstimated, severedMm2 };
    return {
      outputs: { out: corticalMesh(map, 'flat', side) },
      extras: { distortion: () => distortionMaps(distortion, side) },
      data: { side, ...sizes, flipped, medianAreaPercent, medianEdgePercent },
      report: {
        lines,
        warnings: [...warnings, ...doubtsOf(map, areaMm2(surface), medianAreaPercent, isPart)],
      },
      failure: flipped
        ? `The map has ${counted(flipped, 'flipped triangle')}. Check the surface for spikes.`
        : undefined,
    };
  },
});
