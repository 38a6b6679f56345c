import type { Atlas } from '../../core/labels/atlas.ts';
import { TISSUES } from '../../core/library/roles.ts';
import { STAGE_NAMES, type StageName } from '../../core/segmenting/record.ts';
import { STAGES } from '../../core/segmenting/stages.ts';
import type { Volume } from '../../core/volume.ts';
import type { Anatomy, Step } from '../segmentation/anatomy.ts';

/** What one layer holds. */
export interface Entry {
  stage: StageName;
  result: string;
  value: Volume | Atlas;
  notice: string;
}

export function entriesOf(anatomy: Partial<Anatomy>): Entry[] {
  const flat: Record<string, unknown> = { ...anatomy, ...anatomy.probabilities };
  const own = STAGE_NAMES.flatMap((stage) =>
    Object.keys(STAGES[stage].results).flatMap((result) => {
      const value = flat[result] as Entry['value'] | undefined;
      return value ? { stage, result, value, notice: '' } : [];
    }),
  );
  const atlases = (anatomy.atlases ?? []).map(({ name, atlas, notice }): Entry => ({
    stage: 'atlases',
    result: name,
    value: atlas,
    notice,
  }));
  return [...own, ...atlases];
}

export function anatomyOf(entries: readonly Entry[]): Partial<Anatomy> {
  const atlases = entries
    .filter(({ stage }) => stage === 'atlases')
    .map(({ result, value, notice }) => ({ name: result, kind: 'atlas', atlas: value, notice }));
  const flat = Object.fromEntries(
    entries.filter(({ stage }) => stage !== 'atlases').map(({ result, value }) => [result, value]),
  );
  const { csf, grey, white, ...others } = flat;
  return {
    ...others,
    ...(TISSUES.every((name) => name in flat) && { probabilities: { csf, grey, white } }),
    ...(atlases.length > 0 && { atlases }),
  } as Partial<Anatomy>;
}

/** None for a step whose results are no layers. */
export function stageOf({ makes: [part] }: Step): StageName | undefined {
  if (part === 'transform') return 'alignment';
  return STAGE_NAMES.find((stage) => stage === part || part in STAGES[stage].results);
}
