import { z } from 'zod';
import { fromRows, toRows } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import { VERDICTS, type Space, type Transform } from '../../transform/transform.ts';
import { newHeader } from '../../volume.ts';

export const MANIFEST = 'transform.json';
export const ANTS_NAMES = {
  affine: '0GenericAffine.mat',
  forward: '1Warp.nii.gz',
  inverse: '1InverseWarp.nii.gz',
};
const VERSION = 1;

const size = z.int().positive();
const rows = z.array(z.array(z.number()).length(4)).length(4);
const space = z.object({
  dims: z.tuple([size, size, size]),
  affine: rows,
  sformCode: z.int(),
  qformCode: z.int(),
  qform: rows.nullable(),
  space: z.string(),
});
const manifest = z.object({
  verdict: z.enum(VERDICTS).optional(),
  files: z.array(z.string()),
  fixedToMovingAffine: rows,
  fixed: space.nullable(),
  moving: space.nullable(),
});
const start = z.object({ earbarTransform: z.int(), complete: z.boolean() });

/** What stands in the folder while its files are being replaced. */
export const UNFINISHED = JSON.stringify({ earbarTransform: VERSION, complete: false });

function stored({ grid, header }: Space): z.input<typeof space> {
  const { sformCode, qformCode, qform, space: name } = header;
  const forms = { sformCode, qformCode, qform: qform && toRows(qform) };
  return { dims: grid.dims, affine: toRows(grid.affine), ...forms, space: name };
}

function restored({ dims, affine, qform, ...rest }: z.output<typeof space>): Space {
  const grid = { dims, affine: fromRows(affine) };
  return { grid, header: { ...newHeader(grid), ...rest, qform: qform && fromRows(qform) } };
}

export function namesFor({ warps }: Pick<Transform, 'warps'>): string[] {
  return warps ? Object.values(ANTS_NAMES) : [ANTS_NAMES.affine];
}

export function writeManifest(transform: Transform): string {
  const { affine, fixed, moving, verdict } = transform;
  const content = {
    earbarTransform: VERSION,
    complete: true,
    verdict,
    files: namesFor(transform),
    fixedToMovingAffine: toRows(affine),
    fixed: fixed && stored(fixed),
    moving: moving && stored(moving),
  };
  const oneLine = (list: string): string => list.replace(/\s+/g, '').replaceAll(',', ', ');
  return `${JSON.stringify(content, null, 2).replace(/\[[-+\de.,\s]+\]/g, oneLine)}\n`;
}

function parsed<T>(schema: z.ZodType<T>, text: string): T {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new Problem(
      'It is damaged, or not one that Earbar wrote.',
      'Run the registration again.',
    );
  }
}

export function readManifest(text: string): Omit<Transform, 'warps'> & { hasWarps: boolean } {
  const { earbarTransform, complete } = parsed(start, text);
  if (earbarTransform > VERSION) throw new Problem('A newer Earbar wrote it.', 'Update Earbar.');
  if (!complete) {
    throw new Problem('The transform was not written to the end.', 'Run the registration again.');
  }
  const { files, fixedToMovingAffine, fixed, moving, verdict } = parsed(manifest, text);
  return {
    affine: fromRows(fixedToMovingAffine),
    fixed: fixed && restored(fixed),
    moving: moving && restored(moving),
    verdict,
    hasWarps: files.includes(ANTS_NAMES.forward),
  };
}
