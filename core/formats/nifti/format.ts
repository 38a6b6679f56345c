import type { VolumeFormat, Writer } from '../volumes/format.ts';
import { HEADER_BYTES } from './layout.ts';
import { isAnalyze, niftiVersion, planNifti, readNifti } from './read.ts';
import { writeNifti } from './write.ts';

function writer(ending: string): Writer {
  const zip = ending.endsWith('.gz') ? '.gz' : '';
  const paired = !ending.startsWith('nii');
  return {
    ending,
    keepsExtensions: true,
    parts: paired ? [`hdr${zip}`, `img${zip}`] : undefined,
    write(volume) {
      const parts = writeNifti(volume, paired);
      const files = (paired ? parts.map((part) => [part]) : [parts]).map((bytes) =>
        zip ? { plain: [], zipped: bytes } : { plain: bytes, zipped: [] },
      );
      return { files, warnings: [] };
    },
  };
}

function magicOf(start: Uint8Array): string {
  const at = niftiVersion(start) === 0 ? 344 : 4;
  return String.fromCharCode(...start.subarray(at, at + 3));
}

export const NIFTI: VolumeFormat = {
  name: 'NIfTI',
  endings: ['nii', 'hdr'],
  pair: { voxels: ['img'], header: 'hdr' },
  recognises: (start) => niftiVersion(start) !== null && !isAnalyze(start),
  // A pair's extensions fill the rest of its .hdr.
  headerBytes: (start) => (magicOf(start).startsWith('ni') ? Infinity : HEADER_BYTES[0]),
  plan(head) {
    const plan = planNifti(head);
    const { grid, header, warnings, dataBytes, paired, dataOffset: offset } = plan;
    return {
      grid,
      header,
      warnings,
      dataBytes,
      storage: paired
        ? { files: { ending: 'img' }, encoding: 'either', offset }
        : { encoding: 'raw', offset },
      finish: ({ before, voxels }) =>
        readNifti({ ...plan, warnings: [] }, paired ? head : before, voxels),
    };
  },
  writers: [
    {
      ...writer('nii.gz'),
      title: 'NIfTI, zipped',
      note: 'For nearly every program. It keeps the whole header.',
    },
    { ...writer('nii'), title: 'NIfTI', note: 'Larger, for programs that cannot unzip.' },
    ...['hdr', 'img', 'hdr.gz', 'img.gz'].map((ending) => writer(ending)),
  ],
};
