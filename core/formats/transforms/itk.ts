import { compose, toRows, type Affine } from '../../geometry/affine.ts';
import { switchAffine } from '../../geometry/frames.ts';
import { Problem } from '../../problem.ts';
import { itkAffine, type ItkTransform } from './itk-kinds.ts';
import { readMatlab, writeMatlab } from './matlab.ts';
import { numbersIn } from './numbers.ts';

const AFFINE = 'AffineTransform_double_3_3';

/** In a composite, the transform that is listed last acts on a fixed point first. */
function combined(listed: readonly ItkTransform[]): Affine {
  const isComposite = listed[0]?.type.startsWith('CompositeTransform');
  const parts = listed.slice(isComposite ? 1 : 0);
  if (parts.length === 0) throw new Problem('It lists no transform.', 'Save it again.');
  const affines = parts.map(itkAffine);
  if (parts.length > 1 && !isComposite) {
    throw new Problem(
      `It lists ${parts.length} transforms, but not as a composite, so their order is unknown.`,
      'Save each in a file of its own, and chain them with --then.',
    );
  }
  return switchAffine(affines.reduce((outer, inner) => compose(outer, inner)));
}

/** Variables come in pairs: the parameters under the transform's type, then the fixed ones. */
export function readItkBinary(bytes: Uint8Array): Affine {
  const variables = readMatlab(bytes);
  const listed = variables.flatMap(({ name, values }, n) =>
    n % 2
      ? []
      : { type: name, parameters: values, fixedParameters: variables[n + 1]?.values ?? [] },
  );
  return combined(listed);
}

export function isItkText(text: string): boolean {
  return /^[ \t]*(#Insight Transform File|Transform\s*:)/m.test(text);
}

export function readItkText(text: string): Affine {
  const listed: ItkTransform[] = [];
  text.split('\n').forEach((line, n) => {
    if (/^\s*(#|$)/.test(line)) return;
    const [, key, rest] = /^\s*(\w+)\s*:(.*)$/.exec(line) ?? [];
    const last = listed.at(-1);
    if (key === 'Transform')
      listed.push({ type: rest.trim(), parameters: [], fixedParameters: [] });
    else if (last && key === 'Parameters') last.parameters = numbersIn(rest, n + 1);
    else if (last && key === 'FixedParameters') last.fixedParameters = numbersIn(rest, n + 1);
    else
      throw new Problem(
        `Line ${n + 1} is no part of an ITK transform.`,
        'Remove it, or save the transform again.',
      );
  });
  return combined(listed);
}

function parametersOf(affine: Affine): number[] {
  const rows = toRows(switchAffine(affine)).slice(0, 3);
  return [...rows.flatMap((row) => row.slice(0, 3)), ...rows.map((row) => row[3])];
}

export function writeItkBinary(affine: Affine): Uint8Array {
  return writeMatlab([
    { name: AFFINE, values: parametersOf(affine) },
    { name: 'fixed', values: [0, 0, 0] },
  ]);
}

export function writeItkText(affine: Affine): string {
  return [
    '#Insight Transform File V1.0',
    '#Transform 0',
    `Transform: ${AFFINE}`,
    `Parameters: ${parametersOf(affine).join(' ')}`,
    'FixedParameters: 0 0 0\n',
  ].join('\n');
}
