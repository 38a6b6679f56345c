import { EMPTY_TABLE } from '../../../core/labels/table.ts';
import { maskOf, where } from '../../../core/mask.ts';
import type { Template } from '../../../core/template.ts';
import type { RegistrationSettings } from '../../../core/transform/registration.ts';
import { toFixed, type Mapping, type Transform } from '../../../core/transform/transform.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import type { Network } from '../../files/networks.ts';
import { liesOn } from '../../registration/on-grid.ts';
import { register } from '../../registration/register.ts';
import { resampleAtlas, valuesOf } from '../../registration/resample.ts';
import { runNetwork, type NetworkOptions } from '../networks/run.ts';
import type { Candidate } from './ranking.ts';

export interface TemplateSource {
  name: string;
  template: Pick<Template, 'image' | 'brainMask'>;
  /** With the scan moving and the template fixed. Without it, the two are aligned by `settings`. */
  transform?: Transform;
  settings?: RegistrationSettings;
}

export interface MaskSource {
  name: string;
  /** On any grid: a mask, labels, a stripped brain or probabilities. */
  mask: Volume;
}

export interface NetworkSource {
  name: string;
  network: Network;
  options?: NetworkOptions;
}

/** Values that lie between 0 and 1 are probabilities. Of any others, all but 0 are brain. */
function marked(mask: Volume): Uint8Array {
  const values = valuesOf(mask, 0, false);
  // A stored slope leaves 1 a little above itself.
  if (values.some((value) => value > 1.001)) return maskOf(mask);
  return where(values.length, (at) => values[at] > 0.5);
}

function carriedTo(scan: Volume, mask: Volume, mapping: Mapping, context: Context): Uint8Array {
  const ids = marked(mask);
  if (mapping.length === 0 && liesOn(mask, scan)) return ids;
  const atlas = { grid: mask.grid, header: mask.header, ids, table: EMPTY_TABLE };
  return new Uint8Array(resampleAtlas(atlas, mapping, scan, 0, context).ids);
}

export function fromMask(scan: Volume, { name, mask }: MaskSource, context: Context): Candidate {
  return { name, source: 'mask', inside: carriedTo(scan, mask, [], context) };
}

export function fromTemplate(scan: Volume, source: TemplateSource, context: Context): Candidate {
  const { name, template, settings = { type: 'nonlinear', metric: 'auto' } } = source;
  const channels = [{ moving: scan, fixed: template.image }];
  const transform =
    source.transform ??
    register({ channels, fixedMask: template.brainMask }, settings, context).transform;
  const inside = carriedTo(scan, template.brainMask, toFixed(transform), context);
  return { name, source: 'template', inside, verdict: transform.verdict };
}

export async function fromNetwork(
  scan: Volume,
  { name, network, options }: NetworkSource,
  context: Context,
): Promise<Candidate> {
  const { mask } = await runNetwork(scan, network, context, options);
  return { name, source: 'network', inside: mask };
}
