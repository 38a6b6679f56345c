import type { Atlas } from '../labels/atlas.ts';
import { Problem } from '../problem.ts';
import { listed } from '../wording.ts';

/** The ids of a segmentation that matter. All others, such as CSF and vessels, lie outside. */
export interface Classes {
  grey: number[];
  white: number[];
  /** Grey matter that is no cortex. Without any, it is told from the cortex by where it lies. */
  deep: number[];
}

const NAMES: [keyof Classes, RegExp][] = [
  ['deep', /^(sc ?gm|(deep|sub ?cortical) (gm|gr[ae]y( matter)?))$/],
  ['grey', /^((left|right) )?((cortical )?(gm|gr[ae]y( matter)?)|(cerebral )?cortex)$/],
  ['white', /^((left|right) )?(cerebral )?(wm|white( matter)?)$/],
];

/** An atlas of regions has more ids than any list of tissues. */
const MOST_TISSUES = 8;

function byName({ table }: Atlas, present: ReadonlySet<number>): Classes | undefined {
  const found: Classes = { grey: [], white: [], deep: [] };
  for (const { id, name } of table.labels) {
    const words = name.toLowerCase().replace(/[-_]/g, ' ').trim();
    const match = NAMES.find(([, pattern]) => pattern.test(words));
    if (match && present.has(id)) found[match[0]].push(id);
  }
  return found.grey.length > 0 && found.white.length > 0 ? found : undefined;
}

/** 4 is white matter in NMT v2, and vessels or skull elsewhere. The white is what most of the grey rests on. */
function byNumber({ ids }: Atlas): Classes {
  let lead = 0;
  for (let at = 1; at < ids.length; at++) {
    const beside = ids[at] === 2 ? ids[at - 1] : ids[at - 1] === 2 ? ids[at] : 0;
    lead += +(beside === 4) - +(beside === 3);
  }
  return lead > 0 ? { grey: [2], white: [4], deep: [3] } : { grey: [2], white: [3], deep: [] };
}

/** Fills in the classes that were not given, from the labels' names or else from the usual numbers. */
export function classesOf(atlas: Atlas, given: Classes): Classes {
  const present = new Set<number>();
  for (let at = 0, last = 0; at < atlas.ids.length; at++)
    if (atlas.ids[at] !== last && (last = atlas.ids[at]) > 0) present.add(last);
  const values = present.size ? listed([...present].sort((a, b) => a - b)) : 'only 0';
  const remedy = `It holds ${values}. Give a tissue segmentation, and name its classes with --grey and --white.`;
  const isComplete = given.grey.length > 0 && given.white.length > 0;
  const named = byName(atlas, present);
  if (!isComplete && !named && present.size > MOST_TISSUES)
    throw new Problem('It has too many values for its tissues to be guessed.', remedy);

  const taken = Object.values(given).flat();
  const guess = isComplete ? given : (named ?? byNumber(atlas));
  const chosen = (name: keyof Classes): number[] =>
    given[name].length > 0 ? given[name] : guess[name].filter((id) => !taken.includes(id));
  const classes = { grey: chosen('grey'), white: chosen('white'), deep: chosen('deep') };
  const twice = taken.find((id) => Object.values(given).filter((ids) => ids.includes(id))[1]);
  if (twice) throw new Problem(`${twice} is given for two classes.`, 'Give each value once.');
  for (const name of ['grey', 'white'] as const) {
    if (classes[name].some((id) => present.has(id))) continue;
    const ids = classes[name].length > 0 ? ` (${classes[name].join(' or ')})` : '';
    throw new Problem(`It has no ${name} matter${ids}.`, remedy);
  }
  return { ...classes, deep: classes.deep.filter((id) => present.has(id)) };
}
