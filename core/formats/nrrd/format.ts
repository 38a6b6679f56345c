import { Problem } from '../../problem.ts';
import { FLIP_NOTE } from '../../volume.ts';
import { scalarBytes } from '../nifti/layout.ts';
import type { Encoding, VolumeFormat, VolumePlan } from '../volumes/format.ts';
import { labelExtensions, parseOwnLabels } from '../volumes/labels.ts';
import { decimalText, fileNames, hexText, skipOf } from '../volumes/spelt.ts';
import { cutOffHeader, damagedHeader, lettersOf } from '../volumes/stated.ts';
import { statedPlan, unreadType } from '../volumes/stated.ts';
import { decodeVoxels, permuted, speltType, type StoredType } from '../volumes/voxels.ts';
import { axesOf } from './axes.ts';
import { FLIP_KEY, headerBytes, OWN_KEY, parseHeader, TYPE_NAMES } from './header.ts';
import { asSegmentation } from './segments.ts';
import { NRRD_WRITERS } from './write.ts';

const ENCODINGS: [RegExp, Encoding][] = [
  [/^(raw|txt|text|ascii|hex)$/, 'raw'],
  [/^gz(ip)?$/, 'gzip'],
  [/^(bz2|bzip2)$/, 'bzip2'],
];

function typeOf(name: string): StoredType {
  const type = (Object.keys(TYPE_NAMES) as StoredType[]).find((each) =>
    [each, `${each}_t`, ...TYPE_NAMES[each]].includes(name),
  );
  if (!type) throw unreadType(name.slice(0, 40) || 'none');
  return type;
}

/** Free text and keys may name a subject, so only those of labels and of a flip are kept. */
function plan(head: Uint8Array): VolumePlan {
  const { fields, keys, listed } = parseHeader(head);
  const word = (name: string): string => fields.get(name)?.toLowerCase() ?? '';
  const [dataFile, start] = [fields.get('datafile'), headerBytes(head)];
  if (!dataFile && start === Infinity) throw cutOffHeader();
  const encoding = ENCODINGS.find(([name]) => name.test(word('encoding')))?.[1];
  if (!encoding) {
    throw new Problem(
      `Its encoding is "${word('encoding').slice(0, 40)}", which Earbar does not read.`,
      'Save it as raw or gzip.',
    );
  }
  const isDecimal = /^(txt|text|ascii)$/.test(word('encoding'));
  const type = isDecimal ? speltType(typeOf(word('type'))) : typeOf(word('type'));
  if (!isDecimal && scalarBytes(type) > 1 && !/^(little|big)$/.test(word('endian')))
    throw damagedHeader('It does not state the byte order of its voxels.');
  const littleEndian = isDecimal || word('endian') !== 'big';
  const { stored, order, ...stated } = axesOf(fields);
  const common = statedPlan({ ...stated, type });
  if (keys.has(FLIP_KEY)) common.header.description = FLIP_NOTE.trim();
  const { dataBytes } = common;
  const hex = word('encoding') === 'hex' ? hexText(dataBytes) : undefined;
  const own = parseOwnLabels(keys.get(OWN_KEY));
  const plain: VolumePlan = {
    ...common,
    storage: {
      files: dataFile ? fileNames(dataFile, listed, dataBytes / scalarBytes(type)) : undefined,
      start: dataFile ? 0 : start,
      lines: skipOf(fields.get('lineskip'), 0),
      encoding,
      offset: skipOf(fields.get('byteskip'), -1),
      text: isDecimal ? decimalText(speltType(type), dataBytes) : hex,
    },
    finish: ({ voxels }) => ({
      data: permuted(decodeVoxels({ type, littleEndian }, voxels), stored, order),
      extensions: labelExtensions(own),
    }),
  };
  return asSegmentation(plain, keys, own);
}

export const NRRD: VolumeFormat = {
  name: 'NRRD',
  endings: ['seg.nrrd', 'nrrd', 'seg.nhdr', 'nhdr'],
  pair: { voxels: ['raw', 'hex'], header: 'nhdr' },
  recognises: (start) => /^(ï»¿)?NRRD00/.test(lettersOf(start.subarray(0, 9))),
  headerBytes,
  plan,
  writers: NRRD_WRITERS,
};
