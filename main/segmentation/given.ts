import { remarksOnGrid } from '../../core/geometry/matching.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { EMPTY_TABLE, mergeLabels } from '../../core/labels/table.ts';
import { maskVolume } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import { remembered } from '../../core/remembered.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { atlasOn, imageOn, liesOn } from '../registration/on-grid.ts';
import type { Anatomy, Animal, Work } from './anatomy.ts';
import { FIVE, WHITE } from './tissue/classes.ts';

const MASKS = {
  mask: { name: 'Brain', colour: '#e0c070' },
  vessels: { name: 'Vessels', colour: '#e0483e' },
  cortex: { name: 'Cortex', colour: '#5fb878' },
};

/** Most steps ask for it, and none may change it. */
export const insideOf = remembered(({ ids }: Atlas): Uint8Array => {
  const inside = new Uint8Array(ids.length);
  for (let at = 0; at < ids.length; at++) if (ids[at] !== 0) inside[at] = 1;
  return inside;
});

export function namedMask(kind: keyof typeof MASKS, space: Space, ids: Uint8Array): Atlas {
  const { grid, header } = maskVolume(space, ids);
  return { grid, header, ids, table: mergeLabels(EMPTY_TABLE, [{ id: 1, ...MASKS[kind] }]) };
}

function requireClasses(atlas: Atlas | undefined, most: number, meaning: string): void {
  const stray = atlas?.ids.find((id) => id > most);
  if (stray) throw new Problem(`The tissue classes hold the value ${stray}.`, `Give ${meaning}.`);
}

/** The given results on the scan's grid. One that was made for another scan is refused. */
export function onScan(
  results: Partial<Anatomy>,
  { scan, template }: Animal,
  { notes, warnings }: Pick<Work, 'notes' | 'warnings'>,
  context: Context,
): Partial<Anatomy> {
  const { transform, tissue, fiveClasses, probabilities: shares, atlases } = results;
  requireClasses(tissue, WHITE, '1 for CSF, 2 for grey and 3 for white matter');
  requireClasses(fiveClasses, FIVE.vessels, "NMT v2's five classes");
  if (transform?.moving && !liesOn(transform.moving, scan)) {
    throw new Problem(
      'The alignment was made for a scan on another grid.',
      "Give this scan's alignment, or none.",
    );
  }
  if (transform?.verdict === 'failed')
    throw new Problem('The given alignment failed.', 'Align the scan again, with a start.');
  if (transform?.verdict === 'doubtful') warnings.push('The given alignment is doubtful.');
  if (transform?.fixed && !liesOn(transform.fixed, template.image))
    warnings.push(
      `The given alignment leads to another grid than that of ${template.name}. Check that it was made for that space.`,
    );

  const check = (name: string, { grid }: Space): void => {
    try {
      notes.push(...remarksOnGrid(`The given ${name}`, grid, scan.grid, false));
    } catch {
      throw new Problem(
        `The given ${name} does not lie on the scan's grid.`,
        'Correct a result of this scan, or bring it there with "earbar apply".',
      );
    }
  };
  const labels = (name: string, atlas?: Atlas): Atlas | undefined =>
    atlas && (check(name, atlas), atlasOn(atlas, scan, context));
  const image = (name: string, volume?: Volume): Volume | undefined =>
    volume && (check(name, volume), imageOn(volume, scan, context));
  const placed: Partial<Anatomy> = {
    ...results,
    t2: image('T2', results.t2),
    mask: labels('brain mask', results.mask),
    corrected: image('corrected image', results.corrected),
    field: image('field', results.field),
    denoised: image('denoised image', results.denoised),
    tissue: labels('tissue map', tissue),
    probabilities:
      shares && Object.values(shares).every((each) => liesOn(each, scan)) ? shares : undefined,
    fiveClasses: labels('tissue map', fiveClasses),
    vessels: labels('vessel mask', results.vessels),
    cortex: labels('cortex', results.cortex),
    thickness: image('thickness', results.thickness),
    curvature: image('curvature', results.curvature),
    area: image('area', results.area),
    atlases: atlases?.map((each) => ({ ...each, atlas: labels(each.name, each.atlas) as Atlas })),
  };
  placed.mask ??= placed.tissue && namedMask('mask', scan, insideOf(placed.tissue));
  return Object.fromEntries(Object.entries(placed).filter(([, value]) => value !== undefined));
}
