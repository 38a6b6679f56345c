import { spawnSync } from 'node:child_process';
import { toRows } from '../../core/geometry/affine.ts';
import type { Volume } from '../../core/volume.ts';
import { python } from './oracle.ts';
import { made } from './volumes.ts';

/** nibabel writes what it can. The rest is spelt out from each format's definition, and judged below. */
const WRITING = `
import bz2, zlib
LPS = np.diag([-1, -1, 1, 1])
def put(name, *parts): open(name, 'wb').write(b''.join(p.encode() if isinstance(p, str) else p for p in parts))
def spelt(values, gap=' '): return gap.join(repr(v) for v in np.ravel(values).tolist())
def by_nibabel(kind, **more):
    return lambda name, data, affine: kind(data, affine, **({} if kind is nib.MGHImage else dict(dtype=data.dtype))).to_filename(name)
def head(name, **attributes):
    def one(key, value):
        if isinstance(value, str): return f"\\ntype = string-attribute\\nname = {key}\\ncount = {len(value.encode()) + 1}\\n'{value}~\\n"
        kind = 'float' if np.asarray(value).dtype.kind == 'f' else 'integer'
        return f"\\ntype  = {kind}-attribute\\nname  = {key}\\ncount = {np.size(value)}\\n {spelt(value)}\\n"
    put(name, *[one(*each) for each in attributes.items() if each[1] is not None])
def afni(name, data, affine, **more):
    count, dicom = data[0, 0, 0].size, (LPS @ affine)[:3]
    world = np.abs(dicom[:, :3]).argmax(0)
    delta = dicom[world, [0, 1, 2]]
    head(name, **dict(DATASET_RANK=[3, count], DATASET_DIMENSIONS=data.shape[:3], TEMPLATE_SPACE='ORIG',
        ORIENT_SPECIFIC=[[[0, 1], [3, 2], [4, 5]][w][int(d < 0)] for w, d in zip(world, delta)],
        ORIGIN=dicom[world, 3], DELTA=delta, IJK_TO_DICOM_REAL=dicom, BYTEORDER_STRING='LSB_FIRST',
        BRICK_TYPES=[dict(B=0, h=1, i=2, f=3, d=4)[data.dtype.char]] * count) | more)
    put(name[:-4] + 'BRIK.gz', gzip.compress(data.tobytes('F')))
def nrrd_header(data, affine, **more):
    vectors = [f'({spelt(c, ",")})' for c in (LPS @ affine)[:3].T]
    fields = dict(type=dict(f='float', d='double').get(data.dtype.char, data.dtype.name), dimension=data.ndim,
        space='left-posterior-superior', sizes=spelt(data.shape), endian='little', encoding='raw',
        space_directions=' '.join(vectors[:3] + ['none'] * (data.ndim - 3)), space_origin=vectors[3],
        kinds=' '.join(['domain'] * 3 + ['list'] * (data.ndim - 3))) | more
    return 'NRRD0005\\n' + ''.join(f'{k.replace("_", " ")}: {v}\\n' for k, v in fields.items() if v is not None)
def nrrd(name, data, affine): put(name, nrrd_header(data, affine, encoding='gzip'), '\\n', gzip.compress(data.tobytes('F')))
def nhdr(name, data, affine):
    put(name, nrrd_header(data, affine, endian='big', data_file=name + ' voxels'))
    put(name + ' voxels', data.byteswap().tobytes('F'))
def meta_header(data, affine, file='LOCAL', **more):
    lps, n = LPS @ affine, data.ndim
    sizes, matrix = np.linalg.norm(lps[:3, :3], axis=0), np.eye(n)
    matrix[:3, :3] = (lps[:3, :3] / sizes).T
    types = dict(b='CHAR', B='UCHAR', h='SHORT', H='USHORT', i='INT', I='UINT', f='FLOAT', d='DOUBLE')
    fields = dict(ObjectType='Image', NDims=n, BinaryData=True, TransformMatrix=spelt(matrix),
        Offset=spelt([*lps[:3, 3], 0][:n]), ElementSpacing=spelt([*sizes, 1][:n]), DimSize=spelt(data.shape),
        ElementType='MET_' + types[data.dtype.char]) | more | dict(ElementDataFile=file)
    return ''.join(f'{k} = {v}\\n' for k, v in fields.items() if v is not None)
def mha(name, data, affine):
    packed = zlib.compress(data.tobytes('F'))
    put(name, meta_header(data, affine, CompressedData=True, CompressedDataSize=len(packed)), packed)
def mhd(name, data, affine):
    put(name, meta_header(data, affine, name[:-3] + 'raw', BinaryDataByteOrderMSB=True))
    put(name[:-3] + 'raw', data.byteswap().tobytes('F'))
WRITERS = {'nii': by_nibabel(nib.Nifti1Image), 'nii.gz': by_nibabel(nib.Nifti2Image), 'hdr': by_nibabel(nib.Spm2AnalyzeImage),
    'mgh': by_nibabel(nib.MGHImage), 'mgz': by_nibabel(nib.MGHImage), 'HEAD': afni, 'nrrd': nrrd, 'nhdr': nhdr, 'mha': mha, 'mhd': mhd}
`;

export const madeInFormats = (code: string) => made(WRITING + code);

export interface Seen {
  affine: number[][];
  values: number[];
}

export function asSeen({ grid, data, scale }: Volume): Seen {
  const values = [...data].map((value) => value * scale.slope + scale.intercept);
  return { affine: toRows(grid.affine), values };
}

export function byNibabel(paths: string[]): Seen[] {
  return python(
    `result = [dict(affine=i.affine + 0, values=i.get_fdata().ravel('F')) for i in map(nib.load, args)]`,
    paths,
  );
}

export const hasTeem = spawnSync('teem-unu', ['about']).error === undefined;

/** Teem spells the file out, in its own space and with the axes of space first. */
export function byTeem(paths: string[]): Seen[] {
  return paths.map((path) => {
    const run = spawnSync('teem-unu', ['save', '-f', 'nrrd', '-e', 'ascii', '-i', path]);
    if (run.status !== 0) throw new Error(run.stderr.toString());
    const [header, body] = run.stdout.toString().split('\n\n');
    const field = (name: string) => new RegExp(`^${name}: (.*)`, 'm').exec(header)?.[1] ?? '';
    const columns = `${field('space directions')} ${field('space origin')}`
      .match(/[^()\s]+(?=\))/g)!
      .map((vector) => vector.split(',').map(Number));
    const signs = [field('space').includes('right'), field('space').includes('anterior'), true];
    const rows = signs.map((isRas, r) => columns.map((column) => (isRas ? 1 : -1) * column[r]));
    const stored = body.trim().split(/\s+/).map(Number);
    const frames = field('space directions').startsWith('none') ? parseInt(field('sizes')) : 1;
    const size = stored.length / frames;
    const values = stored.map((_, n) => stored[(n % size) * frames + Math.floor(n / size)]);
    return { affine: [...rows, [0, 0, 0, 1]], values };
  });
}

/** A Python that has SimpleITK, which Debian does not package. */
const itkPython = process.env.EARBAR_ITK_PYTHON;
export const hasItk = itkPython !== undefined;

export function byItk(paths: string[]): Seen[] {
  const code = `
import sys, json, numpy as np, SimpleITK as itk
def seen(path):
    image = itk.ReadImage(path)
    n, values, affine = image.GetDimension(), itk.GetArrayFromImage(image), np.eye(4)
    affine[:3, :3] = (np.reshape(image.GetDirection(), (n, n)) * image.GetSpacing())[:3, :3]
    affine[:3, 3] = image.GetOrigin()[:3]
    if image.GetNumberOfComponentsPerPixel() > 1: values = np.moveaxis(values, -1, 0)
    return dict(affine=(np.diag([-1, -1, 1, 1]) @ affine).tolist(), values=values.ravel().tolist())
print(json.dumps([seen(path) for path in sys.argv[1:]]))`;
  const run = spawnSync(itkPython!, ['-c', code, ...paths], { maxBuffer: 1 << 28 });
  if (run.status !== 0) throw new Error(run.stderr.toString());
  return JSON.parse(run.stdout.toString());
}
