import type { Database } from 'better-sqlite3';
import type { Request } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import type { Alignment, Warps } from '../../core/project/alignment.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { SegmentRecord, SegmentSetup, StageName } from '../../core/segmenting/record.ts';
import { resultsOf, type Made } from '../../core/segmenting/stages.ts';
import { isBrainMask } from '../../core/segmenting/template.ts';
import type { Volume } from '../../core/volume.ts';
import { readAlignment } from '../project/alignments.ts';
import { unpackLayer } from '../project/exporting.ts';
import { readLayers, readPacked } from '../project/layers.ts';
import type { PackedLayer } from '../project/packing.ts';
import type { PackedTemplate } from '../project/templates.ts';
import type { Anatomy, Animal } from '../segmentation/anatomy.ts';
import { anatomyOf } from './anatomy.ts';
import { readPackedTemplate, requireTemplate, unpackTemplate } from './template.ts';

/** A setup with all that it names in the project. */
export interface Bench {
  setup: SegmentSetup;
  scan: PackedLayer;
  t2: PackedLayer | null;
  template: PackedTemplate;
  /** The id of its brain mask, or 0. */
  templateMask: number;
  alignment: (Alignment & { warps: Warps }) | null;
  /** The results that stand. */
  given: Made<{ packed: PackedLayer }>[];
}

function imageOf(db: Database, id: number): PackedLayer {
  const packed = readPacked(db, id);
  if ('frames' in packed) return packed;
  throw new Problem(`${packed.layer.name} holds labels.`, 'Choose an image.');
}

/** `due` are the stages whose results are left out. */
export function readBench(
  db: Database,
  { setup, alignment }: Omit<Request<'surveySegmentation'>, 'job'>,
  due: readonly StageName[] = [],
): Bench & { results: Made<Layer>[] } {
  const results = resultsOf(readLayers(db), setup.scan);
  const stands = ({ stage }: SegmentRecord): boolean =>
    !due.includes(stage) && (setup.t2 !== 0 || (stage !== 't2' && stage !== 'ratio'));
  const aligned = alignment && !due.includes('alignment') ? readAlignment(db, alignment) : null;
  if (aligned && aligned.setup.scan !== setup.scan)
    throw new Problem(`That is an alignment of ${aligned.names.scan}.`, "Choose this scan's.");
  return {
    setup,
    results,
    scan: imageOf(db, setup.scan),
    t2: setup.t2 ? imageOf(db, setup.t2) : null,
    template: readPackedTemplate(db, setup.template),
    templateMask: requireTemplate(db, setup.template).companions.find(isBrainMask)?.id ?? 0,
    alignment: aligned,
    given: results
      .filter(({ segment }) => stands(segment))
      .map(({ id, segment }) => ({ segment, packed: readPacked(db, id) })),
  };
}

export function unpackBench(bench: Bench): { animal: Animal; given: Partial<Anatomy> } {
  const [scan, t2] = [bench.scan, bench.t2].map((each) => each && (unpackLayer(each) as Volume));
  const given = anatomyOf(
    bench.given.map(({ segment: { stage, result }, packed }) => {
      const notice = 'chunks' in packed ? packed.layer.notice : '';
      return { stage, result, value: unpackLayer(packed), notice };
    }),
  );
  if (bench.alignment) {
    const { fixed, moving, affine, warps, assessment } = bench.alignment;
    given.transform = { fixed, moving, affine, warps, verdict: assessment?.verdict };
  }
  const template = unpackTemplate(bench.template);
  return { animal: { scan: scan as Volume, t2: t2 ?? undefined, template }, given };
}
