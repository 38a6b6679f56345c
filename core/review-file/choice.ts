import { z } from 'zod';
import { labelSources } from '../planning/basis.ts';
import type { Plan } from '../planning/plan.ts';
import type { Layer } from '../project/layer.ts';
import { piecesOf, type Surface } from '../project/surface.ts';

const ids = z.array(z.number().int());

/** What the sender puts into a review file. */
export const choiceSchema = z.object({
  layers: ids,
  surfaces: ids,
  plans: z.array(z.string()),
  /** The revision to compare with. */
  earlier: z.number().int().min(0).nullable(),
  /** Images are not rounded. */
  exact: z.boolean(),
});
export type Choice = z.infer<typeof choiceSchema>;

export const KINDS = ['layers', 'surfaces', 'plans'] as const;
export type Kind = (typeof KINDS)[number];

export interface Offer {
  layers: readonly Layer[];
  surfaces: readonly Surface[];
  plans: readonly Plan[];
}

/**
 * The names of what a plan rests on and the choice leaves out. Without them a probe would seem to
 * cross no vessel and no bone. What the project itself has lost makes the plan stale in both.
 */
export function lackedBy(
  plan: Plan,
  { layers, surfaces }: Offer,
  choice: Pick<Choice, 'layers' | 'surfaces'>,
): string[] {
  const { outer, inner, thickness, whole } = plan.skull ?? {};
  const sources = [plan.scan, ...labelSources(plan), outer, inner, thickness, whole];
  const isSource = ({ id }: { id: number }): boolean => sources.includes(id);
  const lacking = [
    ...layers.filter((layer) => isSource(layer) && !choice.layers.includes(layer.id)),
    ...surfaces.filter(
      (each) => piecesOf([each]).some(isSource) && !choice.surfaces.includes(each.id),
    ),
  ].map(({ name }) => name);
  return layers.some(({ id }) => id === plan.scan) ? lacking : ['its removed scan', ...lacking];
}

/** All that can be sent. */
export function wholeChoice(offer: Offer): Pick<Choice, Kind> {
  const all = {
    layers: offer.layers.map(({ id }) => id),
    surfaces: offer.surfaces.map(({ id }) => id),
  };
  const plans = offer.plans.filter((plan) => lackedBy(plan, offer, all).length === 0);
  return { ...all, plans: plans.map(({ id }) => id) };
}
