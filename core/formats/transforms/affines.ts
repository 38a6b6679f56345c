import { determinant, fromRows, type Affine } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';
import type { References } from '../../transform/transform.ts';
import { describeForeign } from '../foreign.ts';
import { decodeText } from '../text.ts';
import { affineFromAfni, obliquityWarnings, writeAfni } from './afni.ts';
import { affineFromFlirt, writeFlirt } from './fsl.ts';
import { isItkText, readItkBinary, readItkText, writeItkBinary, writeItkText } from './itk.ts';
import { isMatlab } from './matlab.ts';
import { numbersIn } from './numbers.ts';

export const AFFINE_FORMATS = ['itk', 'itk-text', 'fsl', 'afni'] as const;
export type AffineFormat = (typeof AFFINE_FORMATS)[number];

/** An affine from fixed to moving space, in RAS millimetres. */
interface Read {
  affine: Affine;
  warnings: string[];
}

const ENDINGS: [RegExp, AffineFormat][] = [
  [/\.1D$/i, 'afni'],
  [/\.(fsl|flirt)(\.mat|\.txt)?$/i, 'fsl'],
  [/\.(txt|tfm)$/i, 'itk-text'],
  [/\.mat$/i, 'itk'],
];

export function affineFormatOf(fileName: string): AffineFormat | undefined {
  return ENDINGS.find(([ending]) => ending.test(fileName))?.[1];
}

/** How the files of other programs start, with what they are and what to do. */
const OTHERS: [RegExp, string, string][] = [
  [
    /^.HDF\n/,
    'an HDF5 transform',
    'Split it with "CompositeTransformUtil --disassemble", or run ANTs with "--write-composite-transform 0".',
  ],
  [/^MATLAB \d/, 'a MATLAB or SPM file', 'Save the transform in a format of ITK, FSL or AFNI.'],
  [
    /^\(Transform\s/m,
    'a parameter file of elastix',
    'Have "transformix -def all" write its displacement field as NIfTI.',
  ],
  [/^type\s*=\s*\d/m, 'a FreeSurfer transform', 'Convert it with "lta_convert --outitk".'],
  [
    /^#.*mrtrix|^#\s*command_history/im,
    'a matrix of MRtrix',
    'Save the transform in a format of ITK, FSL or AFNI.',
  ],
];

function usable(affine: Affine): Affine {
  if (affine.every(Number.isFinite) && Math.abs(determinant(affine)) > 1e-12) return affine;
  throw new Problem('Its matrix is flat or not a number.', 'Run the registration again.');
}

/** Bare numbers do not say whose they are. One row is AFNI's, and four are FSL's unless named .1D. */
function readMatrix(text: string, fileName: string, references: References): Read {
  const rows = text
    .split('\n')
    .map((line, n) => numbersIn(line.replace(/#.*/, ''), n + 1))
    .filter((row) => row.length > 0);
  const shape = rows.map((row) => row.length).join();
  const all = rows.flat();
  const matrix = (): Affine => usable(fromRows([0, 4, 8].map((at) => all.slice(at, at + 4))));
  const isSquare =
    shape === '4,4,4,4' && rows[3].every((value, n) => Math.abs(value - +(n === 3)) < 1e-5);
  const named = affineFormatOf(fileName) === 'afni';
  if (shape === '12' || (named && (isSquare || shape === '4,4,4'))) {
    if ((/param/i.test(fileName) && !/aff12/i.test(fileName)) || /^#.*parameters/m.test(text)) {
      throw new Problem(
        'It holds the parameters of 3dAllineate, not a matrix.',
        'Give the file of -1Dmatrix_save.',
      );
    }
    return {
      affine: affineFromAfni(matrix(), references),
      warnings: obliquityWarnings(references),
    };
  }
  if (isSquare) return { affine: affineFromFlirt(matrix(), references), warnings: [] };
  if (rows.length > 1 && rows.every((row) => row.length === 12)) {
    throw new Problem(
      `It holds ${rows.length} matrices, one for each volume of a series.`,
      'Keep one row.',
    );
  }
  throw new Problem(
    `Its ${all.length} numbers are neither FSL's four rows of four, ending in 0 0 0 1, nor AFNI's one row of twelve.`,
    'Check that the file is whole, and that it is a transform.',
  );
}

export function readAffine(bytes: Uint8Array, fileName: string, references: References): Read {
  if (isMatlab(bytes)) return { affine: usable(readItkBinary(bytes)), warnings: [] };
  const text = decodeText(bytes);
  if (isItkText(text)) return { affine: usable(readItkText(text)), warnings: [] };
  const other = OTHERS.find(([start]) => start.test(text));
  if (other) throw new Problem(`It is ${other[1]}, which Earbar does not read.`, other[2]);
  if (!/^\s*[-+.\d#]/.test(text) || text.includes('\0'))
    throw describeForeign(bytes, 'a transform');
  return readMatrix(text, fileName, references);
}

export function writeAffine(
  format: AffineFormat,
  affine: Affine,
  references: References,
): { content: Uint8Array | string; warnings: string[] } {
  const write = { itk: writeItkBinary, 'itk-text': writeItkText, fsl: writeFlirt, afni: writeAfni }[
    format
  ];
  const warnings = format === 'afni' ? obliquityWarnings(references) : [];
  return { content: write(affine, references), warnings };
}
