import type { Details } from './details.ts';

const LONGEST_LABEL = 32;

/** BIDS allows only letters and digits in an entity's label, which also keeps a name in its folder. */
export function bidsLabel(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .split(/[^A-Za-z\d]+/);
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const [first = '', ...rest] = words.filter(Boolean);
  return [first, ...rest.map(capital)].join('').slice(0, LONGEST_LABEL);
}

export const atlasLabel = ({ name }: Details): string => bidsLabel(name) || 'unnamed';
export const templateLabel = ({ template }: Details): string => bidsLabel(template) || 'unknown';

/** How each layer's files start. `seg-` tells several apart, also on a disk that ignores case. */
export function stemsFor(details: Details, names: readonly string[]): string[] {
  const stem = `tpl-${templateLabel(details)}_atlas-${atlasLabel(details)}`;
  if (names.length === 1) return [stem];
  const taken = new Set<string>();
  return names.map((name) => {
    const wanted = bidsLabel(name) || 'layer';
    let label = wanted;
    for (let n = 2; taken.has(label.toLowerCase()); n++) label = `${wanted}${n}`;
    taken.add(label.toLowerCase());
    return `${stem}_seg-${label}`;
  });
}

export function releaseFolderName(details: Details): string {
  const version = details.version.replace(/[^\w.]+/g, '-').replace(/\.+$/, '');
  return `atlas-${atlasLabel(details)}${version && `_${version.slice(0, LONGEST_LABEL)}`}`;
}
