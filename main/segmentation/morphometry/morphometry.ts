import type { Atlas } from '../../../core/labels/atlas.ts';
import type { Template } from '../../../core/template.ts';
import { toFixed, type Transform } from '../../../core/transform/transform.ts';
import type { Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { valuesOf } from '../../registration/resample.ts';
import { refineCorticalAtlas } from './atlas.ts';
import { regionalMeasures, type RegionMeasures } from './measures.ts';
import { cortexRegion } from './region.ts';
import { midlineOf, sidesByBank, sidesOn } from './sides.ts';
import { corticalThickness, type Cortex } from './thickness.ts';

/** On the scan's grid, but for the template. The scan is the transform's moving image. */
export interface Animal {
  /** Probabilities or masks. */
  grey: Volume;
  white: Volume;
  template: Template;
  transform: Transform;
  /** The template's atlases as the transform carried them. */
  atlases: { name: string; atlas: Atlas }[];
}

export interface Morphometry {
  cortex: Cortex;
  /** 0 for left and 1 for right, at every voxel. */
  sides: Uint8Array;
  /** Those of the cortex are refined, and the others are as they were given. */
  atlases: Animal['atlases'];
  regions: RegionMeasures[];
  notes: string[];
}

/** All that follows from the tissues and the alignment, but for the maps in template space. */
export function morphometry(animal: Animal, context: Context): Morphometry {
  const [{ grid, header }, { template }] = [animal.grey, animal];
  const [grey, white] = [animal.grey, animal.white].map((map) => valuesOf(map, 0, false));
  const [shares, toTemplate] = [{ grid, header, grey, white }, toFixed(animal.transform)];
  const { region, note } = cortexRegion(shares, template, toTemplate, context);
  const cortex = corticalThickness({ ...shares, region }, context);
  const sides = sidesByBank(sidesOn(grid, toTemplate, midlineOf(template), context), cortex);
  const atlases = animal.atlases.map(({ name, atlas }) => ({
    name,
    atlas: refineCorticalAtlas(atlas, cortex, sides, context),
  }));
  const regions = atlases.flatMap((each) => regionalMeasures(each, cortex.thickness, sides));
  return { cortex, sides, atlases, regions, notes: [note] };
}
