import type { Database } from 'better-sqlite3';
import type { Atlas } from '../../core/labels/atlas.ts';
import { maskWhere } from '../../core/labels/window.ts';
import { maskVolume } from '../../core/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import { companionName, fileNameFor, stemOf } from '../../core/project/naming.ts';
import { isAtlas, isBrainMask, templateAt } from '../../core/segmenting/template.ts';
import type { Template } from '../../core/template.ts';
import type { Volume } from '../../core/volume.ts';
import { maskOfStripped } from '../files/templates.ts';
import { unpackLayer } from '../project/exporting.ts';
import { readLayers, readPacked } from '../project/layers.ts';
import { readTemplates, type PackedTemplate } from '../project/templates.ts';

/** By the id of one of its images. */
export function requireTemplate(db: Database, image: number): TemplateLayers {
  const found = templateAt(image, readTemplates(db), readLayers(db));
  if (found) return found;
  throw new Problem('The template is no longer in the project.', 'Choose one again.');
}

export function readPackedTemplate(db: Database, image: number): PackedTemplate {
  const found = requireTemplate(db, image);
  const [images, companions] = [found.images, found.companions].map((layers) =>
    layers.map(({ id }) => readPacked(db, id, 'stored')),
  );
  return { name: found.name, images, companions };
}

export function unpackTemplate({ name, images, companions }: PackedTemplate): Template {
  const [image, t2 = null] = images.map((packed) => unpackLayer(packed) as Volume);
  const mask = companions.find(({ layer }) => isBrainMask(layer));
  const outline = mask && (unpackLayer(mask) as Atlas);
  const [labels, maps]: [Template['labels'], Template['maps']] = [[], []];
  for (const packed of companions.filter((each) => each !== mask)) {
    const [{ layer }, value] = [packed, unpackLayer(packed)];
    const own = stemOf(fileNameFor(companionName(layer.name)));
    const [kind, { classes, tissue }] = [
      isAtlas(layer) ? 'atlas' : 'tissue',
      layer.part ?? {},
    ] as const;
    const notice = layer.kind === 'labels' ? layer.notice : '';
    if ('ids' in value) labels.push({ name: own, kind, atlas: value, notice, classes });
    else maps.push({ name: own, volume: value, tissue });
  }
  const brainMask = outline
    ? maskVolume(
        outline,
        maskWhere(outline.ids, (id) => id > 0),
      )
    : maskOfStripped(name, image, false, 'Make a label layer called "Brain mask" on its grid.');
  return {
    name,
    image,
    t2,
    brainMask,
    labels,
    maps,
    files: [],
    roles: [],
    notes: [],
    warnings: [],
  };
}
