import { pulling, pushing } from '../../core/transform/chain.ts';
import { holdsLabels } from '../../core/formats/atlas.ts';
import { hasVolumeExtension, stemOf } from '../../core/project/naming.ts';
import type { Registration } from '../../core/transform/registration.ts';
import type { Context } from '../../native/control.ts';
import type { Resampling } from '../alignment/carry.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import { doubtOf, moved } from './apply.ts';
import { repeatedFlag, type InputsOf } from './ports.ts';
import { resampled } from './resampling.ts';

export const FOLLOWER_PORTS = {
  toTemplate: repeatedFlag(
    'any',
    "An image, labels, a mesh or points to carry from the scan's space. Can be repeated.",
  ),
  toScan: repeatedFlag('any', "The same from the template's space."),
};

const KIND_NAMES = { volume: 'an image', labels: 'labels' };

/** "T2.nii" gives "T2_in_scan.nii.gz", and "lh.pial.surf.gii" gives "lh.pial_in_scan.surf.gii". */
function nameIn(space: string, name: string, isVolume: boolean): string {
  if (isVolume || hasVolumeExtension(name)) return `${stemOf(name)}_in_${space}.nii.gz`;
  return name.replace(/((\.mrk|\.surf)?\.\w+)?$/i, (ending) => `_in_${space}${ending}`);
}

export async function carryFollowers(
  { toTemplate, toScan }: InputsOf<typeof FOLLOWER_PORTS>,
  transform: Registration['transform'],
  { interpolation, smoothLabels }: Resampling,
  context: Context,
): Promise<{ files: FolderFile[]; notes: string[]; warnings: string[] }> {
  const files: FolderFile[] = [];
  const [notes, warnings]: string[][] = [[], []];
  for (const follower of [...toTemplate, ...toScan]) {
    const { path, value: held } = follower;
    const step = { transform, inverse: toScan.includes(follower) };
    const name = nameIn(step.inverse ? 'scan' : 'template', follower.name, held.kind === 'volume');
    const doubt = doubtOf(held, step);
    if (doubt) warnings.push(`${path}: It ${doubt}: check --to-scan and --to-template.`);
    if (held.kind !== 'volume') {
      files.push({ name, ...moved(held, pushing([step])) });
      continue;
    }
    const how = holdsLabels(held.value)
      ? { labels: true, smooth: smoothLabels }
      : { labels: false, smooth: 0, interpolation };
    const onto = step.inverse ? transform.moving : transform.fixed;
    const content = await resampled(held, pulling([step]), onto, how, context);
    files.push({ name, ...content });
    notes.push(`${follower.name} is carried as ${KIND_NAMES[content.kind]}.`);
  }
  return { files, notes, warnings };
}
