import { compose } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import { scalarBytes } from '../nifti/layout.ts';
import { decodeText } from '../text.ts';
import type { VolumeFormat } from './format.ts';
import { decimalText, fileNames, skipOf } from './spelt.ts';
import { cutOffHeader, damagedHeader, fromColumns, lettersOf, LPS_TO_RAS } from './stated.ts';
import { numbersIn, sizesOr1, statedPlan, toMillimetres, unreadType } from './stated.ts';
import { VECTOR_INTENT } from './stated.ts';
import { decodeVoxels, permuted, speltType, type StoredType } from './voxels.ts';

const TYPES = new Map<string, StoredType>([
  ['CHAR', 'int8'],
  ['UCHAR', 'uint8'],
  ['SHORT', 'int16'],
  ['USHORT', 'uint16'],
  ['INT', 'int32'],
  ['UINT', 'uint32'],
  ['LONG', 'int32'],
  ['ULONG', 'uint32'],
  ['LONG_LONG', 'int64'],
  ['ULONG_LONG', 'uint64'],
  ['FLOAT', 'float32'],
  ['DOUBLE', 'float64'],
]);

const LAST_FIELD = /^[ \t]{0,99}ElementDataFile[ \t]*=([^\n]*)(\n|$)/m;

function fieldsOf(head: Uint8Array): Map<string, string> {
  const pairs = decodeText(head)
    .split('\n')
    .map((line) => [
      line.slice(0, Math.max(0, line.indexOf('='))),
      line.slice(line.indexOf('=') + 1),
    ]);
  return new Map(pairs.map(([key, value]) => [key.trim(), value.trim()]));
}

/** Where the header ends and what its last field says. Null until that has come. */
function endOf(start: Uint8Array): { bytes: number; isLocal: boolean; isWhole: boolean } | null {
  const match = LAST_FIELD.exec(lettersOf(start));
  if (!match) return null;
  const isLocal = /^local$/i.test(match[1].trim());
  return { bytes: match.index + match[0].length, isLocal, isWhole: match[2] !== '' };
}

/** ITK's .mha and .mhd, which lie in LPS. */
export const METAIMAGE: VolumeFormat = {
  name: 'MetaImage',
  endings: ['mha', 'mhd'],
  pair: { voxels: ['raw', 'zraw'], header: 'mhd' },
  recognises(start) {
    const text = decodeText(start);
    return /^\s*\w+ *=/.test(text) && /^[ \t]*(ObjectType *= *Image\b|NDims *=)/m.test(text);
  },
  headerBytes(start) {
    const end = endOf(start);
    return end?.isLocal && end.isWhole ? end.bytes : Infinity;
  },
  plan(head) {
    const end = endOf(head);
    if (!end) throw cutOffHeader();
    const fields = fieldsOf(head.subarray(0, end.bytes));
    const first = (...keys: string[]): string | undefined =>
      keys.map((key) => fields.get(key)).find(Boolean);
    const says = (...keys: string[]): boolean => /^[t1]/i.test(first(...keys) ?? '');
    if ((first('ObjectType') ?? 'Image') !== 'Image')
      throw new Problem('It holds a MetaIO object that is no image.', 'Choose another file.');
    const rank = Number(first('NDims'));
    const dims = numbersIn(first('DimSize')).slice(0, rank);
    if (!(rank >= 1 && rank <= 6) || dims.length !== rank)
      throw damagedHeader('Its NDims and DimSize do not agree.');
    const typeName = first('ElementType') ?? 'none';
    const stored = TYPES.get(typeName.replace(/^MET_|_ARRAY$/g, ''));
    if (!stored) throw unreadType(typeName.slice(0, 40));
    const isText = fields.has('BinaryData') && !says('BinaryData');
    const type = isText ? speltType(stored) : stored;

    const warnings: string[] = [];
    const axes = [0, 1, 2].slice(0, rank);
    const spacing = numbersIn(first('ElementSpacing', 'ElementSize'));
    const sizes = sizesOr1(
      axes.map((axis) => spacing[axis]),
      warnings,
    );
    const matrix = numbersIn(first('TransformMatrix', 'Rotation', 'Orientation'));
    if (matrix.length > 0 && matrix.length < rank * rank)
      throw damagedHeader('Its TransformMatrix is too short.');
    const directions = axes.map((n) => axes.map((r) => matrix[n * rank + r] ?? +(n === r)));
    const steps = directions.map((direction, n) => direction.map((part) => part * sizes[n]));
    const toRas = compose(LPS_TO_RAS, toMillimetres([first('DistanceUnits') ?? ''], warnings));
    const origin = numbersIn(first('Origin', 'Offset', 'Position'));
    // ITK goes by the matrix alone. Writers that know no orientation leave it at the identity.
    const letters = first('AnatomicalOrientation') ?? (matrix.length > 0 ? 'RAI' : '');
    const isIdentity = directions.every((direction, n) => direction[n] === 1);
    const isDoubtful = isIdentity && !letters.startsWith('RAI') && (rank === 3 || !matrix.length);

    const channels = Number(first('ElementNumberOfChannels') ?? 1);
    const space = [dims[0], dims[1] ?? 1, dims[2] ?? 1];
    const vector = channels === 1 ? [] : [...(rank > 3 ? [] : [1]), channels];
    const plan = statedPlan({
      sizes: [...space, ...dims.slice(3), ...vector],
      affine: compose(toRas, fromColumns(steps, origin)),
      doubt: isDoubtful && 'The header states no orientation that ITK would follow',
      type,
      header: { timeStep: spacing[3] ?? 0, intentCode: channels === 1 ? 0 : VECTOR_INTENT },
      warnings,
    });
    const skip = skipOf(first('HeaderSize'), -1);
    const following = end.isLocal ? [] : decodeText(head.subarray(end.bytes)).split('\n');
    const count = plan.dataBytes / scalarBytes(type);
    const littleEndian = isText || !says('BinaryDataByteOrderMSB', 'ElementByteOrderMSB');
    const isZipped = says('CompressedData');
    return {
      ...plan,
      storage: {
        files: end.isLocal
          ? undefined
          : fileNames(first('ElementDataFile') ?? '', following, count),
        start: Math.max(skip, end.isLocal ? end.bytes : 0),
        encoding: isZipped ? 'zlib' : 'raw',
        offset: skip < 0 && !isZipped && !isText ? -1 : 0,
        text: isText ? decimalText(speltType(stored), plan.dataBytes) : undefined,
      },
      finish({ voxels }) {
        const data = decodeVoxels({ type, littleEndian }, voxels);
        return { data: permuted(data, [channels, count / channels], [1, 0]) };
      },
    };
  },
};
