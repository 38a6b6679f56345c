import { NIFTI } from '../nifti/format.ts';
import { NRRD } from '../nrrd/format.ts';
import { AFNI } from './afni.ts';
import { ANALYZE } from './analyze.ts';
import type { VolumeFormat, Writer } from './format.ts';
import { METAIMAGE } from './metaimage.ts';
import { MGH } from './mgh.ts';

export const VOLUME_FORMATS: readonly VolumeFormat[] = [NIFTI, ANALYZE, MGH, AFNI, NRRD, METAIMAGE];

export const VOLUME_WRITERS: readonly Writer[] = VOLUME_FORMATS.flatMap((f) => f.writers ?? []);

/** The writer with the longest ending that the name has. */
export function writerFor(name: string): Writer | undefined {
  return VOLUME_WRITERS.filter(({ ending }) => name.toLowerCase().endsWith(`.${ending}`)).sort(
    (a, b) => b.ending.length - a.ending.length,
  )[0];
}

/** Those that a menu or an option lists. */
export function offeredWriters(kind: 'image' | 'labels'): Writer[] {
  return VOLUME_WRITERS.filter(({ title, segments }) => title && (kind === 'labels' || !segments));
}
