import { NIFTI } from '../nifti/format.ts';
import type { VolumeFormat, Writer } from './format.ts';

export const VOLUME_FORMATS: readonly VolumeFormat[] = [NIFTI];

export const VOLUME_WRITERS: readonly Writer[] = VOLUME_FORMATS.flatMap((f) => f.writers ?? []);

/** The writer with the longest ending that the name has. */
export function writerFor(name: string): Writer | undefined {
  return VOLUME_WRITERS.filter(({ ending }) => name.toLowerCase().endsWith(`.${ending}`)).sort(
    (a, b) => b.ending.length - a.ending.length,
  )[0];
}
