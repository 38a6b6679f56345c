import { checkParameters } from '../../core/api/fields.ts';
import { solidMeasures } from '../../core/mesh/measures.ts';
import { isEstimate, type StoredMesh } from '../../core/mesh/stored.ts';
import { asValues, requireSameVertices, type VertexValues } from '../../core/mesh/vertex-data.ts';
import type { PlanFile } from '../../core/planning/file/schema.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { SkullSource } from '../../core/planning/readouts.ts';
import { Problem } from '../../core/problem.ts';
import { skullRoleOf, type SkullRole } from '../../core/skull/names.ts';
import type { Volume } from '../../core/volume.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import type { Operation } from '../operations/operation.ts';
import type { Inputs, InputsOf, Named } from '../operations/ports.ts';
import { skullEstimate } from '../operations/skull/estimate.ts';
import { skull as skullFromCt } from '../operations/skull/from-ct.ts';
import type { Sources } from './sources.ts';

type Written = NonNullable<PlanFile['skull']>;
type Made = { source: SkullSource; estimate: boolean; bone: number | null };

async function fromFiles(
  sources: Sources,
  given: Extract<Written, { outer: string }>,
): Promise<Made> {
  const outer = await sources.read('skull.outer', 'mesh', { file: given.outer });
  const inner = await sources.read('skull.inner', 'mesh', { file: given.inner });
  const thickness = await sources.read('skull.thickness', 'vertexData', { file: given.thickness });
  const whole = given.whole && (await sources.read('skull.whole', 'mesh', { file: given.whole }));
  const [outerMm3, innerMm3] = [outer, inner].map((each) => solidMeasures(each.value).volumeMm3);
  if (!(outerMm3 > innerMm3 && innerMm3 > 0)) {
    throw new Problem(
      `skull: ${outer.name} does not enclose ${inner.name}, or their faces look inwards.`,
      'Check that "outer" and "inner" are not swapped.',
    );
  }
  requireSameVertices(thickness, outer);
  const thicknessMm = asValues(thickness.value).maps[0].values;
  return {
    source: {
      outer: outer.value,
      inner: inner.value,
      thicknessMm,
      whole: whole ? whole.value : null,
    },
    estimate: !!given.estimate || isEstimate(outer.value) || isEstimate(inner.value),
    bone: given.bone ? await sources.layer('skull.bone', { file: given.bone }) : null,
  };
}

async function byOperation(
  sources: Sources,
  operation: Operation,
  inputs: InputsOf<Inputs>,
  settings: object,
): Promise<Made> {
  const parameters = checkParameters(operation, settings);
  const { outputs, report, failure } = await operation.run(inputs, parameters, sources.context);
  if (failure) throw new Problem(failure);
  // Every trajectory says for itself that the skull is an estimate.
  sources.doubts.push(...report.warnings.filter((text) => !text.includes('is an estimate')));
  const made = (role: SkullRole): FolderFile | undefined =>
    (outputs.out as FolderFile[]).find(({ title = '' }) => skullRoleOf(title) === role);
  const [outer, inner, whole, thickness] = (['outer', 'inner', 'whole', 'thickness'] as const).map(
    (role) => made(role)?.value,
  ) as [StoredMesh, StoredMesh, StoredMesh, VertexValues];
  const source = { outer, inner, whole, thicknessMm: thickness.maps[0].values };
  return { source, estimate: isEstimate(outer), bone: null };
}

async function make(sources: Sources, given: Written, scan: Named<Volume>): Promise<Made> {
  if ('outer' in given) return fromFiles(sources, given);
  if ('brainMask' in given) {
    const mask = await sources.read('skull.brainMask', 'voxels', { file: given.brainMask });
    return byOperation(sources, skullEstimate, { t1: scan, mask }, {});
  }
  const ct = await sources.read('skull.ct', 'volume', { file: given.ct });
  return byOperation(sources, skullFromCt, given.aligned ? { ct } : { ct, mri: scan }, given);
}

/** The skull that a plan file names, or has made from a CT or from the scan. */
export async function skullFor(
  sources: Sources,
  given: Written,
  scan: Named<Volume>,
): Promise<{ source: SkullSource; ids: Plan['skull'] }> {
  const { source, estimate, bone } = await make(sources, given, scan);
  const [outer, inner, thickness, whole] = [0, 1, 2, 3].map(() => sources.newId());
  return { source, ids: { outer, inner, thickness, whole: source.whole && whole, bone, estimate } };
}
