import { NIFTI1, NIFTI2 } from 'nifti-reader-js';
import { fromRows, perAxis } from '../../geometry/affine.ts';
import { voxelCount, type Grid } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import { frameCount, UNSCALED } from '../../volume.ts';
import type { Extension, Header, Scale, Volume } from '../../volume.ts';
import { describeForeign } from '../foreign.ts';
import { decodeVoxels, type StoredType } from '../volumes/voxels.ts';
import { resolveGeometry } from './geometry.ts';
import { DATATYPE_CODES, FIELDS, HEADER_BYTES, scalarBytes, SIDES_UNKNOWN } from './layout.ts';

/** All that the fixed header says, which is enough to know how much to read. */
export interface NiftiPlan {
  grid: Grid;
  header: Header;
  scale: Scale;
  warnings: string[];
  type: StoredType;
  littleEndian: boolean;
  /** The voxels are in an .img file beside this one. */
  paired: boolean;
  headerBytes: number;
  dataOffset: number;
  dataBytes: number;
}

const DAMAGED = 'The header is damaged; convert or download the file again.';

/** 0 for NIfTI-1 and 1 for NIfTI-2, by the size that the header states. */
export function niftiVersion(bytes: Uint8Array): 0 | 1 | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const stated = bytes.length < 4 ? [] : [view.getInt32(0, true), view.getInt32(0, false)];
  return ([0, 1] as const).find((version) => stated.includes(HEADER_BYTES[version])) ?? null;
}

/** Analyze 7.5 has the header of NIfTI-1 without its last four bytes' magic. */
export function isAnalyze(bytes: Uint8Array): boolean {
  const magic = String.fromCharCode(...bytes.subarray(344, 348));
  return niftiVersion(bytes) === 0 && magic.length === 4 && !/^n[+i][12]/.test(magic);
}

function parseFixedHeader(bytes: Uint8Array): { parsed: NIFTI1 | NIFTI2; version: 0 | 1 } {
  const version = niftiVersion(bytes);
  if (version === null) throw describeForeign(bytes, 'a NIfTI volume');
  if (bytes.length < HEADER_BYTES[version]) {
    throw new Problem('The file is cut off inside its header.', 'Copy or download it again.');
  }
  const parsed = version === 0 ? new NIFTI1() : new NIFTI2();
  parsed.readHeader(new Uint8Array(bytes.subarray(0, HEADER_BYTES[version])).buffer);
  if (!/^n[+i][12]/.test(parsed.magic)) throw new Problem("It lacks NIfTI's magic.", DAMAGED);
  return { parsed, version };
}

export function planNifti(bytes: Uint8Array): NiftiPlan {
  const { parsed: h, version } = parseFixedHeader(bytes);
  const rank = h.dims[0];
  const sizes = h.dims.slice(1, rank + 1).map((size, axis) => (axis > 2 && size === 0 ? 1 : size));
  if (rank < 1 || rank > 7 || sizes.some((size) => size < 1)) {
    throw new Problem(`Its dimensions are ${h.dims.join(', ')}, which no volume has.`, DAMAGED);
  }
  const types = Object.keys(DATATYPE_CODES) as StoredType[];
  const type = types.find((name) => DATATYPE_CODES[name] === h.datatypeCode);
  if (!type) {
    throw new Problem(
      `Its voxels have NIfTI datatype ${h.datatypeCode}; Earbar reads integers and real numbers.`,
      'Save colour or complex data as one plain volume for each component.',
    );
  }
  // The library keeps only the form with the higher code, so the sform is read here.
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [srowsAt, real] = FIELDS.srows[version];
  const srow = (n: number): number =>
    view[`get${real}`](srowsAt + n * scalarBytes(real), h.littleEndian);
  const { grid, warnings, ...forms } = resolveGeometry({
    dims: perAxis((axis) => sizes[axis] ?? 1),
    pixdim: h.pixDims,
    unitCode: h.xyzt_units & 7,
    sformCode: h.sform_code,
    sform: fromRows([0, 4, 8].map((row) => [0, 1, 2, 3].map((c) => srow(row + c)))),
    qformCode: h.qform_code,
    bcd: [h.quatern_b, h.quatern_c, h.quatern_d],
    qshift: [h.qoffset_x, h.qoffset_y, h.qoffset_z],
  });
  const isUnsure = h.aux_file === SIDES_UNKNOWN;
  if (isUnsure) warnings.push('Its source gave no directions, so left and right are unknown.');
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  const header: Header = {
    ...forms,
    ...(isUnsure && { sformCode: 0, qformCode: 0, qform: null }),
    extraDims: sizes.slice(3),
    timeStep: finite(h.pixDims[4]),
    timeUnitCode: h.xyzt_units & 0x38,
    intentCode: h.intent_code,
    intentParameters: [h.intent_p1, h.intent_p2, h.intent_p3].map(finite),
    description: h.description,
    space: '',
  };
  if (!Number.isSafeInteger(h.vox_offset) || h.vox_offset < 0) {
    throw new Problem(`It says its voxels start at byte ${h.vox_offset}.`, DAMAGED);
  }
  const paired = h.magic[1] === 'i';
  const headerBytes = HEADER_BYTES[version];
  return {
    grid,
    header,
    warnings,
    type,
    paired,
    headerBytes,
    scale: finite(h.scl_slope) ? { slope: h.scl_slope, intercept: finite(h.scl_inter) } : UNSCALED,
    littleEndian: h.littleEndian,
    dataOffset: paired ? h.vox_offset : Math.max(h.vox_offset, headerBytes + 4),
    dataBytes: voxelCount(grid) * frameCount(header) * scalarBytes(type),
  };
}

function readExtensions(plan: NiftiPlan, bytes: Uint8Array, warnings: string[]): Extension[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const extensions: Extension[] = [];
  for (let at = plan.headerBytes + 4; bytes[plan.headerBytes] && at + 8 <= bytes.length;) {
    const size = view.getInt32(at, plan.littleEndian);
    if (size < 8 || at + size > bytes.length) {
      if (size !== 0) warnings.push('A header extension is damaged, and is ignored.');
      break;
    }
    const code = view.getInt32(at + 4, plan.littleEndian);
    extensions.push({ code, bytes: new Uint8Array(bytes.subarray(at + 8, at + size)) });
    at += size;
  }
  return extensions;
}

/** `head` is everything before the voxels. `voxels` is taken over, and may be changed in place. */
export function readNifti(plan: NiftiPlan, head: Uint8Array, voxels: Uint8Array): Volume {
  const warnings = [...plan.warnings];
  const extensions = readExtensions(plan, head, warnings);
  const { grid, header, scale } = plan;
  return { grid, header, scale, warnings, extensions, data: decodeVoxels(plan, voxels) };
}
