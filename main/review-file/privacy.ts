import type { Alignment } from '../../core/project/alignment.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { Overlay, Shape, Surface } from '../../core/project/surface.ts';
import type { LayerProvenance } from '../../core/provenance/record.ts';
import type { Choice } from '../../core/review-file/choice.ts';
import type { Remark, Subject } from '../../core/review/remark.ts';
import type { Header } from '../../core/volume.ts';
import type { Scrub } from './scrubbing.ts';

/** Converters put the scanner, the series and the time into the description. */
const publicHeader = (header: Header, scrub: Scrub): Header => ({
  ...header,
  description: '',
  space: scrub(header.space),
});

function publicOrigin<Item extends Omit<Layer, 'id'> | Shape | Overlay>(
  item: Item,
  scrub: Scrub,
): Item {
  const name = scrub(item.name);
  return {
    ...item,
    name,
    fileName: name,
    sourcePath: '',
    sources: undefined,
    segment: undefined,
    warnings: item.warnings.map(scrub),
  };
}

export function publicLayer<Item extends Omit<Layer, 'id'>>(layer: Item, scrub: Scrub): Item {
  return { ...publicOrigin(layer, scrub), header: publicHeader(layer.header, scrub) };
}

/** FreeSurfer names a map after the whole path of its file. */
export function publicSurface(surface: Surface, scrub: Scrub): Surface {
  return {
    ...surface,
    name: scrub(surface.name),
    shapes: surface.shapes.map((shape) => publicOrigin(shape, scrub)),
    overlays: surface.overlays.map((each) => ({
      ...publicOrigin(each, scrub),
      maps: each.maps.map(scrub),
    })),
  };
}

export function publicAlignment(alignment: Alignment, scrub: Scrub): Alignment {
  const { title, names, setup, assessment, fixed, moving } = alignment;
  return {
    ...alignment,
    title: scrub(title),
    names: { scan: scrub(names.scan), template: scrub(names.template) },
    setup: { ...setup, landmarks: [] },
    assessment: assessment && { ...assessment, reasons: assessment.reasons.map(scrub) },
    found: {},
    fixed: { grid: fixed.grid, header: publicHeader(fixed.header, scrub) },
    moving: { grid: moving.grid, header: publicHeader(moving.header, scrub) },
  };
}

/** The references are spared, as a DOI looks like a path. */
export function publicProvenance(
  { references, ...rest }: LayerProvenance,
  scrub: Scrub,
): LayerProvenance {
  const json = JSON.stringify(rest, (_, value: unknown) =>
    typeof value === 'string' ? scrub(value) : value,
  );
  return { ...(JSON.parse(json) as typeof rest), references };
}

/** Those about what is sent. A thread without a subject goes with the layer that was selected. */
export function remarksOn(remarks: readonly Remark[], { layers, plans }: Choice): Remark[] {
  const isSent = (subject: Subject): boolean =>
    subject.kind === 'structure' ? layers.includes(subject.layer) : plans.includes(subject.plan);
  const threads = new Set(
    remarks.flatMap((remark) => {
      if (remark.kind !== 'thread') return [];
      const { id, subject, place } = remark;
      return (subject ? isSent(subject) : !place.layer || layers.includes(place.layer)) ? id : [];
    }),
  );
  return remarks.filter((remark) =>
    remark.kind === 'status'
      ? isSent(remark.subject)
      : threads.has('thread' in remark ? remark.thread : remark.id),
  );
}
