import { stateNamed } from '../formats/meshes/names.ts';
import type { Side } from '../labels/mirror.ts';
import { isAnatomical, type SurfaceState } from '../mesh/stored.ts';
import { fileNameFor, stemOf } from './naming.ts';

const FORMAT = /(\.(surf|coord|shape|func|label|time|annot))?\.gii$|\.(stl|ply|obj|annot|spec)$/i;
const SIDE = /^([lr]h?|hemi|left|right|both)$/i;
/** Words that tell one brain's files of the same state apart. */
const VARIANT = /^(very|semi|reg)$/i;

const stateOfWord = (word: string): SurfaceState | undefined =>
  /^gray$/i.test(word) ? 'pial' : stateNamed(word);
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "lh.thickness.shape.gii" gives "lh.thickness". FreeSurfer's endings are part of the name. */
export function pieceStem(fileName: string): string {
  return fileName.replace(FORMAT, '') || fileName;
}

/** A name that every system accepts, with no folder in it. */
export function safeName(name: string): string {
  return stemOf(fileNameFor(name));
}

/** A title as part of a file's name, which a shell takes without quotes. */
export function plainName(title: string): string {
  return title.replace(/[^\p{L}\p{N}.-]+/gu, '_').replace(/^[._]+|_$/g, '') || 'surface';
}

/** What is left of a file's name without its state, which one brain's files share. */
export function brainKey(fileName: string): string {
  const words = pieceStem(fileName).split(/[._\s-]+/);
  return words.filter((word) => !stateOfWord(word) && !VARIANT.test(word)).join(' ');
}

/** "MacaqueYerkes19.L.pial.32k.surf.gii" gives "MacaqueYerkes19 left", and "lh.pial" "Left cortex". */
export function surfaceName(fileName: string, side: Side | null, isCortex: boolean): string {
  const stem = pieceStem(fileName);
  if (!isCortex) return stem;
  const words = [...stem.matchAll(/[^._\s-]+/g)];
  const end = words.find(([word]) => SIDE.test(word) || stateOfWord(word))?.index;
  const brain = stem.slice(0, end).replace(/[._\s-]+$/, '');
  return brain ? `${brain} ${side ?? ''}`.trim() : capitalised(`${side ?? ''} cortex`.trim());
}

/** Such as "Pial", "Inflated white" or "Very inflated". */
export function shapeName(fileName: string, state: SurfaceState | null): string {
  if (!state) return pieceStem(fileName);
  if (isAnatomical(state)) return capitalised(state);
  const words = fileName.toLowerCase().split(/[^a-z]+/);
  const depth = words.map(stateOfWord).find((each) => each && isAnatomical(each));
  const degree = /(very|semi)[._-]?inflated/i.exec(fileName)?.[1].toLowerCase();
  const kind = degree ?? (words.some((word) => /^reg(istered)?$/.test(word)) && 'registered');
  return capitalised([kind, state, depth].filter(Boolean).join(' '));
}

/** "lh.thickness.shape.gii" gives "Thickness". */
export function overlayName(fileName: string): string {
  const stem = pieceStem(fileName);
  return /^[lr]h[._]./i.test(stem) ? capitalised(stem.slice(3)) : stem;
}
