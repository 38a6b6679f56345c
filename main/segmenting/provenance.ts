import type { Inputs, Provenance } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { SegmentSetup, StageName } from '../../core/segmenting/record.ts';
import { STAGES, type Made } from '../../core/segmenting/stages.ts';
import { VERSION } from '../installation.ts';
import { settingsOf } from '../operations/segment/segment.ts';

type Operations = NonNullable<Provenance['stepsOf']>[string]['operations'];

const step = (operation: string, parameters = {}): Operations[number] => ({
  operation,
  parameters,
});

/** The operations that do a stage's work by themselves, whose titles and papers the methods give. */
function operationsOf(stage: StageName, setup: SegmentSetup): Operations {
  const { denoise, bias, priorWeight, whiteMean } = settingsOf(setup.parameters);
  const operations: Partial<Record<StageName, Operations>> = {
    t2: [step('register', { type: 'rigid' })],
    mask: [step('brain.extract')],
    tissue: [
      ...(denoise ? [step('image.denoise')] : []),
      step('image.cap'),
      step(bias === 'n4' ? 'image.bias' : 'image.pair-bias'),
      step('tissue.classify', { priorWeight }),
      step('image.scale', { mean: whiteMean }),
    ],
    ratio: [step('image.ratio')],
    fiveClasses: [step('tissue.separate')],
    thickness: [step('thickness')],
    atlases: [step('apply'), step('labels.fit-cortex')],
    surfaces: [step('surface.build')],
  };
  return operations[stage] ?? [step('segment')];
}

interface Products {
  added: Made<Layer>[];
  /** For each added layer, the one whose hand edits it takes over, or 0. */
  edited: number[];
  pieces: number[];
}

export function provenanceOf(
  setup: SegmentSetup,
  alignment: number,
  earlier: readonly Made<Layer>[],
  { added, edited, pieces }: Products,
): Provenance {
  const idOf = (stage: StageName): number[] =>
    [...added, ...earlier]
      .filter(({ segment }) => segment.stage === stage && segment.result === stage)
      .slice(0, stage === 't2' && !setup.t2 ? 0 : 1)
      .map(({ id }) => id);
  const inputsOf = (stage: StageName): Inputs => ({
    ...(['t2', 'mask', 'tissue', 'ratio'].includes(stage) && { scan: [setup.scan] }),
    ...(stage === 't2' && { t2: [setup.t2] }),
    ...(STAGES[stage].needs.includes('alignment') && { template: [setup.template] }),
    ...Object.fromEntries(
      STAGES[stage].needs.flatMap((each) => (each === 'alignment' ? [] : [[each, idOf(each)]])),
    ),
  });
  const all = [
    ...added.map(({ id, segment }, n) => ({ id, stage: segment.stage, corrections: [edited[n]] })),
    ...pieces.map((id) => ({ id, stage: 'surfaces' as const, corrections: [] })),
  ];
  return {
    ...{ operation: 'segment', parameters: setup.parameters, version: VERSION },
    inputsOf: Object.fromEntries(
      all.map(({ id, stage, corrections }) => [id, { ...inputsOf(stage), corrections }]),
    ),
    stepsOf: Object.fromEntries(
      all.map(({ id, stage }) => {
        const alignments = stage === 'mask' ? [alignment] : [];
        return [id, { alignments, operations: operationsOf(stage, setup) }];
      }),
    ),
  };
}
