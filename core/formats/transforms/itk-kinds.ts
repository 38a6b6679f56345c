import { mat4 } from 'gl-matrix';
import { compose, fromRows, perAxis, scaleAndShift } from '../../geometry/affine.ts';
import type { Affine, Axis, Vec3 } from '../../geometry/affine.ts';
import { Problem } from '../../problem.ts';

/** One transform of an ITK file. `type` is such as "AffineTransform_double_3_3". */
export interface ItkTransform {
  type: string;
  parameters: number[];
  fixedParameters: number[];
}

interface Kind {
  count: number;
  /** Where the three numbers of the translation start. */
  shiftAt: number;
  matrix(parameters: number[], fixedParameters: number[]): Affine;
}

const shiftBy = (shift: Vec3): Affine => scaleAndShift([1, 1, 1], shift);

function turn(axis: Axis, radians: number): Affine {
  const result: Affine = [];
  mat4.fromRotation(
    result,
    radians,
    perAxis((each) => +(each === axis)),
  );
  return result;
}

/** A fourth fixed parameter of 1 asks for the order ZYX. ITK's default is ZXY. */
function euler([x, y, z]: number[], fixedParameters: number[]): Affine {
  const [aboutX, aboutY] = [turn(0, x), turn(1, y)];
  const inner = fixedParameters[3] ? compose(aboutY, aboutX) : compose(aboutX, aboutY);
  return compose(turn(2, z), inner);
}

function versor([x, y, z]: number[]): Affine {
  const result: Affine = [];
  mat4.fromQuat(result, [x, y, z, Math.sqrt(Math.max(0, 1 - x * x - y * y - z * z))]);
  return result;
}

const MATRIX: Kind = {
  count: 12,
  shiftAt: 9,
  matrix: (p) => fromRows([0, 3, 6].map((at) => [...p.slice(at, at + 3), 0])),
};

const KINDS: Record<string, Kind | undefined> = {
  AffineTransform: MATRIX,
  MatrixOffsetTransformBase: MATRIX,
  Rigid3DTransform: MATRIX,
  Euler3DTransform: { count: 6, shiftAt: 3, matrix: euler },
  VersorRigid3DTransform: { count: 6, shiftAt: 3, matrix: versor },
  Similarity3DTransform: {
    count: 7,
    shiftAt: 3,
    matrix: (p) => compose(versor(p), scaleAndShift([p[6], p[6], p[6]], [0, 0, 0])),
  },
  TranslationTransform: { count: 3, shiftAt: 0, matrix: () => shiftBy([0, 0, 0]) },
  IdentityTransform: { count: 0, shiftAt: 0, matrix: () => shiftBy([0, 0, 0]) },
};

/** Between LPS points: the matrix acts about the centre, and then the translation. */
export function itkAffine({ type, parameters, fixedParameters }: ItkTransform): Affine {
  const [, name = '', rank] = /^([A-Za-z\d]+)_(?:float|double)_(\d)_\d$/.exec(type) ?? [];
  const kind = rank === '3' && Object.hasOwn(KINDS, name) && KINDS[name];
  if (!kind) {
    throw new Problem(
      `It holds "${type}", which is no linear 3D transform that Earbar reads.`,
      'Save it as an affine, or as a displacement field in NIfTI.',
    );
  }
  const centres = kind.shiftAt > 0 ? 3 : 0;
  if (parameters.length !== kind.count || fixedParameters.length < centres) {
    throw new Problem(
      `Its ${name} has ${parameters.length} parameters and ${fixedParameters.length} fixed ones, not ${kind.count} and ${centres}.`,
      'The file is cut off or damaged; save it again.',
    );
  }
  const centre = perAxis((axis) => fixedParameters[axis] ?? 0);
  const after = shiftBy(perAxis((axis) => centre[axis] + (parameters[kind.shiftAt + axis] ?? 0)));
  const before = shiftBy(perAxis((axis) => -centre[axis]));
  return compose(after, compose(kind.matrix(parameters, fixedParameters), before));
}
