const NAMES = {
  outer: 'Outer skull',
  inner: 'Inner skull',
  whole: 'Skull bone',
  thickness: 'Skull thickness',
  bone: 'Bone mask',
};
const [ESTIMATE, CT_ON] = [' (estimate)', 'CT on '];

export type SkullRole = keyof typeof NAMES | 'ct';

export function skullName(role: keyof typeof NAMES, isEstimate: boolean): string {
  return NAMES[role] + (isEstimate ? ESTIMATE : '');
}

export const movedCtName = (mriName: string): string => CT_ON + mriName;

/**
 * What a piece or a layer is, by its name. A name that was taken ends in a number, which does not matter.
 *
 * `runOnSurfaces` takes `{ operation: 'skull', inputs: { ct: [id], mri: [id] }, parameters: {} }`, or
 * `'skull-estimate'` with `{ t1: [id], mask: [id] }`. The proposal's `pieces` are the three shapes and the
 * thickness, named in `piecesOf(surfaces)`. Its `added` layers are the bone mask and, given `mri`, the
 * moved CT. To rebuild, add `bone: [id]` to the inputs: then no second mask is made. With the moved CT
 * as `ct`, leave out `mri`, and no layer is added at all.
 */
export function skullRoleOf(name: string): SkullRole | null {
  if (name.startsWith(CT_ON)) return 'ct';
  const roles = Object.keys(NAMES) as (keyof typeof NAMES)[];
  return roles.find((role) => name.startsWith(NAMES[role])) ?? null;
}
