import { transformPoint, type Vec3 } from '../geometry/affine.ts';
import { RADIANS, stepped, turned } from '../geometry/vectors.ts';
import { lineage } from '../labels/hierarchy.ts';
import { defaultName, labelsById } from '../labels/table.ts';
import { remembered } from '../remembered.ts';
import { labelOf } from './crossings.ts';
import { headFrame } from './frames.ts';
import { hitsOn, middleOf } from './path.ts';
import type { Hazard, Plan } from './plan.ts';
import type { LabelSource, SkullSource } from './readouts.ts';

/** Whole words, so that the paraventricular nucleus is no ventricle. NMT v2 calls its vessels BV. */
const WORDS = [
  ['vessels', /\b(vessels?|vasculature|arter(y|ies)|veins?|(venous|sagittal) sinus|bv)\b/i],
  ['ventricles', /\b(ventricles?|aqueduct)\b/i],
] as const;
/** From the forehead over the top to the back of the head, as seen from the braincase's middle. */
const SINUS_DEG = { from: 15, to: 190, step: 5 };

const kindOf = (name: string): Hazard['kind'] | undefined =>
  WORDS.find(([, words]) => words.test(name.replaceAll('_', ' ')))?.[0];

/** The vessels and ventricles, by their labels' names, or by the layer's where the labels have none. */
export function suggestHazards(labels: ReadonlyMap<number, LabelSource>): Hazard[] {
  return [...labels].flatMap(([layer, { name, table, census }]) => {
    const [byId, found] = [labelsById(table), new Map<number, Hazard['kind']>()];
    for (const id of [...census.keys()].sort((a, b) => a - b)) {
      const line = lineage(byId, id);
      const named = line.find((label) => kindOf(label.name));
      const kind = named
        ? kindOf(named.name)
        : line.at(-1)?.name === defaultName(id) && kindOf(name);
      if (kind) found.set(named?.id ?? id, kind);
    }
    return [...found].map(([label, kind]) => ({ kind, layer, label }));
  });
}

/** A label without a name of its own goes by its kind and its layer. */
export function hazardName(layer: LabelSource, { kind, label }: Hazard): string {
  const { name } = labelOf(layer, label);
  if (name !== defaultName(label)) return name;
  const place = `label ${label} of ${layer.name}`;
  return kind === 'other' ? place : `${kind} (${place})`;
}

const sinusesOf = remembered((skull: SkullSource) =>
  remembered((plan: Plan): Vec3[] => {
    const { toFrame, toWorld } = headFrame(plan);
    const [, ap, dv] = transformPoint(toFrame, middleOf(skull.inner));
    const [fromMm, points] = [transformPoint(toWorld, [0, ap, dv]), [] as Vec3[]];
    for (let degrees = SINUS_DEG.from; degrees <= SINUS_DEG.to; degrees += SINUS_DEG.step) {
      const way = turned(toWorld, [0, Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)]);
      const dura = hitsOn(skull.inner, fromMm, way).findLast(({ leaves }) => leaves);
      if (dura) points.push(stepped(fromMm, way, dura.distanceMm - plan.sinusWidthMm / 2));
    }
    return points;
  }),
);

/** The centre line of a tube that touches the vault from below, along the head frame's midline. */
export function sinusOf(plan: Plan, skull: SkullSource): Vec3[] {
  return plan.sinusWidthMm > 0 ? sinusesOf(skull)(plan) : [];
}
