import { basename } from 'node:path';
import { TISSUES } from '../../../core/library/roles.ts';
import { stemOf } from '../../../core/project/naming.ts';
import type { Template, TemplateLabels } from '../../../core/template.ts';
import type { Earlier } from '../../files/input-kinds.ts';
import type { Anatomy } from '../../segmentation/anatomy.ts';
import { STEPS } from '../../segmentation/pipeline.ts';
import { optionalFlag, repeatedFlag, type InputsOf, type Named } from '../ports.ts';
import { ATLAS_ENDING, FILE_NAMES, probabilityName } from './files.ts';

export const CORRECTION_PORTS = {
  from: optionalFlag(
    'earlier',
    'A folder that align or segment wrote for this scan. Its alignment is reused, and so is what comes before the first corrected result.',
  ),
  mask: optionalFlag('labels', 'A corrected brain mask. Like the next six, it is kept as it is.'),
  corrected: optionalFlag('volume', 'An image whose bias is corrected.'),
  tissue: optionalFlag('labels', 'Corrected tissue classes: 1 CSF, 2 grey, 3 white.'),
  fiveClasses: optionalFlag('labels', "Corrected classes in NMT v2's five."),
  vessels: optionalFlag('labels', 'A corrected mask of vessels.'),
  cortex: optionalFlag('labels', 'A corrected mask of the cortex.'),
  atlas: repeatedFlag(
    'labels',
    "A corrected atlas, with the name of the template's in its file's name, or a further one. Can be repeated.",
  ),
};
type Corrections = InputsOf<typeof CORRECTION_PORTS>;

const ORDER = STEPS.flatMap(({ makes }) => makes);
const LABELS = ['mask', 'tissue', 'fiveClasses', 'vessels', 'cortex'] as const;
const IMAGES = ['corrected', 'thickness', 'curvature', 'area'] as const;

function asAtlasOf({ labels }: Template, { name, value }: Corrections['atlas'][0]): TemplateLabels {
  const words = (text: string): string => `_${text.toLowerCase().replace(/[\W_]+/g, '_')}_`;
  const [own] = labels
    .filter((each) => each.kind === 'atlas' && words(name).includes(words(each.name)))
    .sort((a, b) => b.name.length - a.name.length);
  return { ...(own ?? { name: stemOf(name), kind: 'atlas', notice: '' }), atlas: value };
}

/** What a folder of `segment` holds from before the first corrected result, and what was made along with that. */
async function stillGood(
  folder: Earlier,
  corrected: Partial<Anatomy>,
  template: Template,
): Promise<Partial<Anatomy>> {
  const first = ORDER.findIndex((name) => corrected[name]);
  const kept: Partial<Anatomy> = {};
  if (first < 0 || !(await folder.volume(FILE_NAMES.tissue))) return kept;
  const isEarlier = (name: keyof Anatomy): boolean => ORDER.indexOf(name) < first;
  for (const name of LABELS.filter(isEarlier)) kept[name] = await folder.labels(FILE_NAMES[name]);
  for (const name of IMAGES.filter(isEarlier)) kept[name] = await folder.volume(FILE_NAMES[name]);
  kept.t2 = await folder.volume(FILE_NAMES.t2);
  if (!kept.corrected) return kept;
  kept.field = await folder.volume(FILE_NAMES.field);
  kept.denoised = await folder.volume(FILE_NAMES.denoised);
  const [csf, grey, white] = await Promise.all(TISSUES.map(probabilityName).map(folder.volume));
  kept.probabilities = csf && grey && white && { csf, grey, white };
  if (ORDER[first] !== 'atlases') return kept;
  kept.atlases = [...(corrected.atlases ?? [])];
  for (const each of template.labels) {
    if (kept.atlases.some(({ name }) => name === each.name) || each.kind !== 'atlas') continue;
    const atlas = await folder.labels(each.name + ATLAS_ENDING);
    if (atlas) kept.atlases.push({ ...each, atlas });
  }
  return kept;
}

/** The results that the flags give. */
export async function givenResults(
  { from, atlas, ...flags }: Corrections,
  template: Template,
): Promise<Partial<Anatomy>> {
  const corrected: Partial<Anatomy> = {};
  for (const name of LABELS) if (flags[name]) corrected[name] = flags[name].value;
  if (flags.corrected) corrected.corrected = flags.corrected.value;
  if (atlas.length > 0) corrected.atlases = atlas.map((each) => asAtlasOf(template, each));
  if (!from) return corrected;
  const kept = await stillGood(from.value, corrected, template);
  return { ...corrected, ...kept, transform: from.value.transform };
}

/** Two animals of one protocol share a grid, so only the names can tell that a folder is another's. */
export function doubtsOn(
  from: Corrections['from'],
  given: Record<'scan' | 'template', Named<unknown>>,
): string[] {
  return (['scan', 'template'] as const).flatMap((input) => {
    const then = from?.value.inputs[input];
    if (!from || !then || basename(then) === given[input].name) return [];
    return `${from.path}: It was made with the ${input} ${then}, not ${given[input].path}.`;
  });
}
