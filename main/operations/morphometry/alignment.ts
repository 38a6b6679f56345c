import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { doubtsOfMidline } from '../../../core/curation/slips.ts';
import { matchOfGrids } from '../../../core/geometry/matching.ts';
import { Problem } from '../../../core/problem.ts';
import { toFixed, type Space } from '../../../core/transform/transform.ts';
import { rounded } from '../../../core/wording.ts';
import type { Context } from '../../../native/control.ts';
import { midlineOf, sidesOn } from '../../segmentation/morphometry/sides.ts';
import { optionalFlag, type InputsOf, type Named } from '../ports.ts';

export const ALIGNMENT_PORTS = {
  transform: optionalFlag('transform', 'The alignment of the scan, as moving, to a template.'),
  template: optionalFlag('template', 'That template, which knows its cortex and its midline.'),
};
type Alignment = Partial<InputsOf<typeof ALIGNMENT_PORTS>>;

export const MIDLINE_FIELD = {
  midline: field(z.number().optional(), {
    label: 'Midline',
    summary:
      "The x that parts the sides: in the template, or without a transform in the volume itself. Default: the template's.",
    unit: 'mm',
  }),
};

/** Warns of an alignment that does not seem to be this volume's. */
export function doubtsOfDirection({ transform, template }: Alignment, own: Named<Space>): string[] {
  if (template && !transform) {
    throw new Problem(
      `${template.path}: Nothing says how the scan lies in it.`,
      'Give the folder that "earbar align" wrote with --transform.',
    );
  }
  if (!transform) return [];
  const { moving, fixed, verdict = 'good' } = transform.value;
  const liesOn = (space: Space | null): boolean =>
    !!space && matchOfGrids(space.grid, own.value.grid) !== 'different';
  const where = liesOn(fixed) ? 'that of its fixed image, so it may run the wrong way' : 'another';
  return [
    moving &&
      !liesOn(moving) &&
      `${transform.path}: ${own.name} is not on the grid of its moving image, but on ${where}.`,
    verdict !== 'good' && `${transform.path}: The alignment was judged ${verdict}.`,
  ].filter((text) => typeof text === 'string');
}

/** A head lies anyhow in a scanner, so x = 0 of a scan is never taken for its midline unasked. */
export function sidesFor(
  { transform, template }: Alignment,
  midline: number | undefined,
  { path, value: { grid } }: Named<Space>,
  context: Context,
): { sides: Uint8Array; line: string; warnings: string[] } {
  if (!transform && midline === undefined) {
    throw new Problem(
      `${path}: Nothing says where its midline lies.`,
      'Give its alignment to a template with --transform, or --midline 0 if it lies in one.',
    );
  }
  const midlineMm = midline ?? (template ? midlineOf(template.value) : 0);
  const parted = transform ? transform.value.fixed?.grid : grid;
  return {
    sides: sidesOn(grid, transform ? toFixed(transform.value) : [], midlineMm, context),
    line: `The sides part at x = ${rounded(midlineMm, 1)}${transform ? ' of the template' : ''}.`,
    warnings: parted ? doubtsOfMidline(parted, midlineMm) : [],
  };
}
