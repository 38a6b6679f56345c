import { join } from 'node:path';
import { nameLabels } from '../../main/files/atlases.ts';
import { readPoints } from '../../main/files/points.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVolume } from '../../main/files/volumes.ts';
import { python } from './oracle.ts';
import { scratch } from './scratch.ts';

export const read = (path: string) => readVolume(ANY_FILE, path);

/** The 32 landmarks of AFIDs-macaca. Yerkes19's file has its last one twice. */
export async function landmarksIn(path: string) {
  return (await readPoints(ANY_FILE, path)).landmarks.slice(0, 32).map(({ worldMm }) => worldMm);
}

export async function readAtlas(path: string, tables: string[] = []) {
  return nameLabels(ANY_FILE, path, await read(path), tables);
}

/** `save` writes its fields over the finished header, since nibabel would put them right. */
const MAKING = `
import os, gzip
os.chdir(args)
RAMP = np.arange(60, dtype='i2').reshape((3, 4, 5), order='F')
AFFINE = np.array([[-.5, 0, 0, 10], [0, .75, 0, -20], [0, 0, 1.25, 5], [0, 0, 0, 1]])
def save(name, data=RAMP, affine=AFFINE, kind=nib.Nifti1Image, order='<', extension=None, **fields):
    image = kind(data, affine, kind.header_class(endianness=order), dtype=data.dtype)
    image.set_qform(affine, 1)
    if extension: image.header.extensions.append(nib.nifti1.Nifti1Extension(*extension))
    image.to_filename(name)
    if not fields: return
    with open(name, 'r+b') as file:
        header = kind.header_class(file.read(kind.header_class.sizeof_hdr), check=False)
        for key, value in fields.items(): header[key] = value
        file.seek(0)
        file.write(header.binaryblock)
`;

export const RAMP = [...Array(60).keys()];
export const AFFINE = [
  [-0.5, 0, 0, 10],
  [0, 0.75, 0, -20],
  [0, 0, 1.25, 5],
  [0, 0, 0, 1],
];

/** Has nibabel write files into a scratch folder. Returns the way from a name to its path. */
export function made(code: string) {
  const folder = scratch();
  python(MAKING + code, folder);
  return (name: string) => join(folder, name);
}

interface Seen {
  shape: number[];
  affine: number[][];
  qform: number[][];
  codes: number[];
  values: number[];
}

/** Small files as nibabel reads them. */
export function seenByNibabel(...paths: string[]): Seen[] {
  return python(
    `result = [dict(shape=i.shape, affine=i.affine + 0, qform=i.get_qform() + 0,
    codes=[i.header['sform_code'], i.header['qform_code']],
    values=i.get_fdata().ravel('F')) for i in map(nib.load, args)]`,
    paths,
  );
}

export function largestGap(a: number[] | number[][], b: number[] | number[][]) {
  const other = b.flat();
  return Math.max(...a.flat().map((value, n) => Math.abs(value - other[n])));
}
