import { z } from 'zod';
import { sulcalDepthOf } from '../../../core/cortex/inflating.ts';
import { thicknessMm } from '../../../core/cortex/measures.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { areaMm2 } from '../../../core/mesh/measures.ts';
import type { StoredMesh } from '../../../core/mesh/stored.ts';
import { requireSameVertices } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { rounded } from '../../../core/wording.ts';
import { requireFolded, SIDE_FIELD, sideOf } from '../flattening/hemispheres.ts';
import { operation } from '../operation.ts';
import { argument, optionalFlag, type Named } from '../ports.ts';
import { meanThicknessMm, measureFiles } from './files.ts';
import { progressIn } from './progress.ts';
import { outwardSheet } from './sheets.ts';

function requirePartner(other: Named<StoredMesh>, surface: Named<StoredMesh>, side?: Side): void {
  requireSameVertices(other, surface);
  requireFolded(other);
  const own = sideOf(other, []);
  if (!side || !own || own === side) return;
  throw new Problem(
    `${other.path}: It is a ${own} hemisphere, and ${surface.path} is a ${side} one.`,
    'Give surfaces of the same side.',
  );
}

export const surfaceMeasure = operation({
  id: 'surface.measure',
  title: 'Measure cortex',
  summary:
    'Write the curvature, sulcal depth, area and thickness at each vertex of a cortical surface.',
  paper: 'Fischl and Dale (2000), PNAS 97:11050',
  inputs: {
    surface: argument('mesh', 'The white, mid or pial surface of one hemisphere.'),
    white: optionalFlag('mesh', 'The white surface, for thickness, if it is not the one measured.'),
    pial: optionalFlag('mesh', 'The pial surface, for thickness, if it is not the one measured.'),
  },
  outputs: { out: 'folder' },
  parameters: z.object(SIDE_FIELD),
  run({ surface, white, pial }, { side: chosen }, context) {
    const warnings: string[] = [];
    const [side, mesh] = [sideOf(surface, warnings, chosen), outwardSheet(surface, warnings)];
    for (const other of [white, pial])
      if (other) requirePartner(other, surface, sideOf(surface, []));
    const thickness =
      (white ?? pial) && thicknessMm((white ?? surface).value, (pial ?? surface).value);
    if (thickness?.every((mm) => mm === 0))
      throw new Problem(
        'The white and the pial surface are the same.',
        'Give one of each, with --white and --pial.',
      );
    const sulcalDepthMm = sulcalDepthOf(mesh, progressIn(context));
    const out = measureFiles(mesh, sulcalDepthMm, thickness, side);
    const [area, mean] = [areaMm2(mesh), thickness && meanThicknessMm(mesh, thickness)];
    const lines = [
      `Its area is ${rounded(area, 0)} mm².`,
      mean === undefined
        ? 'Thickness needs both the white and the pial surface.'
        : `Its mean thickness is ${rounded(mean, 2)} mm.`,
    ];
    const data = {
      side: side ?? null,
      areaMm2: area,
      meanThicknessMm: mean ?? null,
      files: out.map(({ name }) => name),
    };
    return { outputs: { out }, data, report: { lines, warnings } };
  },
});
