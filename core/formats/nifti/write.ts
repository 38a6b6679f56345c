import { scaleAndShift, toRows } from '../../geometry/affine.ts';
import { voxelSizeMm } from '../../geometry/grid.ts';
import { bytesOf, sidesAreKnown, voxelTypeOf, type Extension, type Volume } from '../../volume.ts';
import { encodeUtf8 } from '../text.ts';
import { DATATYPE_CODES, FIELDS, HEADER_BYTES, scalarBytes, SIDES_UNKNOWN } from './layout.ts';
import { affineToQform } from './qform.ts';

const UNIT_MM = 2;
const DESCRIPTION_AT = [148, 240];
const AUX_FILE_AT = [228, 320];
const ALIGNED = 2;
const MAGIC_AT = [344, 4];

function paddedSize(extension: Extension): number {
  return 16 * Math.ceil((extension.bytes.length + 8) / 16);
}

/** Header and voxels, little-endian. NIfTI-2 is used only where a dimension needs it. */
export function writeNifti(volume: Volume, paired = false): [Uint8Array, Uint8Array] {
  const { grid, header, data, scale, extensions } = volume;
  const dims = [...grid.dims, ...header.extraDims];
  const version = dims.some((size) => size > 0x7fff) ? 1 : 0;
  const fixed = HEADER_BYTES[version];
  const head = new Uint8Array(extensions.reduce((sum, e) => sum + paddedSize(e), fixed + 4));
  const view = new DataView(head.buffer);
  const put = (field: keyof typeof FIELDS, values: readonly number[]): void => {
    const [offset, type] = FIELDS[field][version];
    values.forEach((value, n) => {
      const at = offset + n * scalarBytes(type);
      if (type === 'BigInt64') view.setBigInt64(at, BigInt(value), true);
      else view[`set${type}`](at, value, true);
    });
  };
  const ascii = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));

  const qform = affineToQform(header.qform ?? grid.affine);
  const sizes = header.qform ? qform.sizes : voxelSizeMm(grid);
  view.setInt32(0, fixed, true);
  put('dim', [dims.length, ...dims, 1, 1, 1, 1].slice(0, 8));
  put('intentParameters', header.intentParameters);
  put('intentCode', [header.intentCode]);
  put('datatypeAndBits', [DATATYPE_CODES[voxelTypeOf(data)], 8 * data.BYTES_PER_ELEMENT]);
  put('pixdim', [qform.qfac, ...sizes, header.timeStep, 1, 1, 1]);
  put('voxOffset', [paired ? 0 : head.length]);
  put('slopeAndIntercept', [scale.slope, scale.intercept]);
  put('units', [UNIT_MM | header.timeUnitCode]);
  const isPlain = scaleAndShift(sizes, [0, 0, 0]).every((value, n) => value === grid.affine[n]);
  const isUnsure = !sidesAreKnown(header) && !isPlain;
  put('formCodes', [header.qformCode, isUnsure ? ALIGNED : header.sformCode]);
  if (isUnsure) head.set(ascii(SIDES_UNKNOWN), AUX_FILE_AT[version]);
  put('quaternionAndShift', [...qform.bcd, ...qform.shift]);
  put('srows', toRows(grid.affine).slice(0, 3).flat());
  head.set(ascii(header.description).slice(0, 79), DESCRIPTION_AT[version]);
  const magic = `n${paired ? 'i' : '+'}${version + 1}\0${version ? '\r\n\x1a\n' : ''}`;
  head.set(encodeUtf8(magic), MAGIC_AT[version]);

  head[fixed] = extensions.length ? 1 : 0;
  let at = fixed + 4;
  for (const extension of extensions) {
    view.setInt32(at, paddedSize(extension), true);
    view.setInt32(at + 4, extension.code, true);
    head.set(extension.bytes, at + 8);
    at += paddedSize(extension);
  }
  return [head, bytesOf(data)];
}
