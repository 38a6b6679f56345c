import { disagreements } from '../formats/nifti/geometry.ts';
import { falseSizeWarnings, widthWarnings } from '../formats/nifti/plausibility.ts';
import { AXES, determinant, type Affine } from '../geometry/affine.ts';
import { boundsMm, boxCentre, voxelSizeMm } from '../geometry/grid.ts';
import type { Space } from '../transform/transform.ts';
import { sidesAreKnown } from '../volume.ts';
import { rounded } from '../wording.ts';
import { contentOf, type Content } from './content.ts';
import { falseSize, likeliestFactor } from './head-size.ts';
import type { Subject } from './repair.ts';
import { wasFlipped } from './spaces.ts';

export interface Fix {
  title: string;
  operation: string;
  /** Without those that only the user can know. */
  parameters: Record<string, string | number>;
}

export interface Doubt {
  kind: 'sides' | 'forms' | 'size' | 'sphinx' | 'origin' | 'other';
  /** A hint may well be as it should be, so opening a file does not warn of it. */
  severity: 'warning' | 'hint';
  text: string;
  fixes: Fix[];
}

const NO_SIDES = 'The header has neither an sform nor a qform, so left and right are unknown.';
export const FLIPPED = 'Its left and right were flipped by hand. Label names were not changed.';

/** Ear-bar zero lies about 20 mm from the middle of a brain. */
const FAR_MM = 35;
const OFF_MIDLINE_MM = 10;

/** Warnings are all that a project keeps of some fields, such as pixdim, so they are read here. */
const PIXDIM = /is (.+) mm in pixdim/;
const KINDS = [
  ['sides', /left and right are unknown|say where left is/],
  ['forms', /[qs]form/],
  ['size', /voxel size/],
  ['sphinx', /^In the scan's header/],
] as const;

const kindOf = (text: string): Doubt['kind'] =>
  KINDS.find(([, words]) => words.test(text))?.[0] ?? 'other';

const TURNING = { title: 'Repair the sphinx position', operation: 'header.sphinx', parameters: {} };

function rescaling(factor: number): Fix {
  return { title: `Rescale by ${factor}`, operation: 'header.scale', parameters: { factor } };
}

function trusting(use: string): Fix {
  return { title: `Trust the ${use}`, operation: 'header.forms', parameters: { use } };
}

function fixesFor(kind: Doubt['kind'], text: string, subject: Subject): Fix[] {
  const { grid, header } = subject;
  if (kind === 'sides')
    return [{ title: 'State the orientation', operation: 'header.orient', parameters: {} }];
  if (kind === 'size') {
    if (text.includes('lacks'))
      return [{ title: 'Give the voxel size', operation: 'header.scale', parameters: {} }];
    const { min, max } = boundsMm(grid);
    return [rescaling(falseSize(subject)?.factor ?? likeliestFactor(max[0] - min[0]))];
  }
  if (kind === 'sphinx') return [TURNING];
  if (kind !== 'forms') return [];
  const fixes = [
    ...(header.sformCode > 0 ? [trusting('sform')] : []),
    ...(header.qform ? [trusting('qform')] : []),
  ];
  const voxelSize = PIXDIM.exec(text)?.[1].replaceAll(' × ', ',');
  if (!voxelSize || header.qform) return fixes;
  return [
    ...fixes,
    { title: 'Trust pixdim', operation: 'header.scale', parameters: { voxelSize } },
  ];
}

/** A head is longest from back to front, and in the sphinx position that runs along the bore. */
function sphinxHint({ sizeMm: [width, length, height] }: Content): Omit<Doubt, 'severity'>[] {
  // Slabs are thin whichever way the animal lay.
  if (height < 1.15 * length || height < width || length < 0.6 * width) return [];
  const text = `Its content is ${rounded(height, 0)} mm tall and only ${rounded(length, 0)} mm long, as in the sphinx position. Then the letters are wrong, and R may be the animal's left.`;
  return [{ kind: 'sphinx', text, fixes: [TURNING] }];
}

function originHint({ grid }: Space, content: Content | null): Omit<Doubt, 'severity'>[] {
  const box = boundsMm(grid);
  // Labels may be of one structure, far from the middle of their head.
  const middle = content && !content.isPatchy ? content.centreMm : boxCentre(box);
  const [awayMm, asideMm] = [Math.hypot(...middle), Math.abs(middle[0])];
  const isOutside = AXES.some((axis) => box.min[axis] > 0 || box.max[axis] < 0);
  if (awayMm < FAR_MM && asideMm < OFF_MIDLINE_MM) return [];
  const text = `The origin is ${rounded(awayMm, 0)} mm from its middle${isOutside ? ', outside the volume' : ''}, and x = 0 is ${rounded(asideMm, 0)} mm to the side. Unless it shows only part of a head, other programs may fail to align it, and x = 0 is no midline to mirror about.`;
  const fix = { title: 'Centre the origin', operation: 'header.origin', parameters: {} };
  return [{ kind: 'origin', text, fixes: [fix] }];
}

/** What is doubtful in a volume, why, and what would put it right. `warnings` are its reader's. */
export function doubtsOf(subject: Subject, warnings: readonly string[]): Doubt[] {
  const [hasSides, content] = [sidesAreKnown(subject.header), contentOf(subject)];
  const said = new Set(warnings.map(kindOf));
  const texts = [
    ...(hasSides || said.has('sides') ? [] : [NO_SIDES]),
    ...warnings,
    ...(wasFlipped(subject) && !warnings.includes(FLIPPED) ? [FLIPPED] : []),
  ];
  const warned = texts.map((text): Doubt => {
    const kind = kindOf(text);
    return { kind, severity: 'warning', text, fixes: fixesFor(kind, text, subject) };
  });
  if (!hasSides) return warned;
  const hints = [
    ...(content && !content.isPatchy ? sphinxHint(content) : []),
    ...originHint(subject, content),
  ];
  return [...warned, ...hints.map((hint): Doubt => ({ ...hint, severity: 'hint' }))];
}

/** The warnings of a repaired volume. Its size is judged anew only if that has changed. */
export function warningsAfter(
  after: Subject,
  old: readonly string[],
  motion: Affine | null,
): string[] {
  const { grid, header } = after;
  const isRescaled = !!motion && Math.abs(Math.abs(determinant(motion)) - 1) > 1e-6;
  const lasting = ['other', ...(isRescaled ? [] : ['size']), ...(motion ? [] : ['sphinx'])];
  const stays = (text: string): boolean => text !== FLIPPED && lasting.includes(kindOf(text));
  const pixdim = voxelSizeMm({ ...grid, affine: header.qform ?? grid.affine });
  return [
    ...(sidesAreKnown(header) ? disagreements(grid, header.qform, pixdim) : [NO_SIDES]),
    ...old.filter(stays),
    ...(isRescaled ? [...widthWarnings(grid), ...falseSizeWarnings(after)] : []),
    ...(wasFlipped(after) ? [FLIPPED] : []),
  ];
}
