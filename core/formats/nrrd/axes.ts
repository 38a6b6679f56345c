import { compose, scaleAndShift, type Affine, type Vec3 } from '../../geometry/affine.ts';
import { damagedHeader, fromColumns, LPS_TO_RAS, numbersIn, sizesOr1 } from '../volumes/stated.ts';
import { TIME_UNITS, toMillimetres, VECTOR_INTENT, type Stated } from '../volumes/stated.ts';

type Fields = ReadonlyMap<string, string>;

/** The signs that take each named space to RAS. */
const SPACES: [RegExp, Vec3][] = [
  [/^(ras|rightanteriorsuperior)(t|time)?$/, [1, 1, 1]],
  [/^(las|leftanteriorsuperior)(t|time)?$/, [-1, 1, 1]],
  [/^(lps|leftposteriorsuperior)(t|time)?$/, [-1, -1, 1]],
];

const words = (text = ''): string[] => text.toLowerCase().match(/\S+/g) ?? [];
const quoted = (text = ''): string[] => text.split('"').filter((_, n) => n % 2 === 1);

/** Null stands for "none", and for a vector that is not a number. */
function vectors(text = ''): (number[] | null)[] {
  return (text.match(/\([^()]*\)|none/gi) ?? []).map((item) => {
    const vector = numbersIn(item.slice(1, -1));
    return vector.every(Number.isNaN) ? null : vector;
  });
}

/** Without directions, the axes run along those of the space, by spacings or by their ends. */
function alongAxes(fields: Fields, sizes: number[], axes: number[], warnings: string[]): Affine {
  const [spacings, mins, maxs] = ['spacings', 'axismins', 'axismaxs'].map((name) =>
    numbersIn(fields.get(name)),
  );
  const centres = words(fields.get('centers') ?? fields.get('centerings'));
  const isNode = (axis: number): boolean => centres[axis] === 'node';
  const stated = axes.map((n) => spacings[n] || (maxs[n] - mins[n]) / (sizes[n] - +isNode(n)));
  const steps = sizesOr1(stated, warnings);
  const byEnds = axes.map((axis, n) => mins[axis] + (isNode(axis) ? 0 : steps[n] / 2) || 0);
  const [x = 0, y = 0, z = 0] = vectors(fields.get('spaceorigin'))[0] ?? byEnds;
  return scaleAndShift(steps, [x, y, z]);
}

export interface Axes extends Omit<Stated, 'type'> {
  /** The file's sizes, and which of its axes are x, y, z and then those of the frames. */
  stored: number[];
  order: number[];
}

export function axesOf(fields: Fields): Axes {
  const stored = numbersIn(fields.get('sizes'));
  if (stored.length < 1 || stored.length > 16 || stored.length !== Number(fields.get('dimension')))
    throw damagedHeader('Its dimension and its sizes do not agree.');
  const kinds = words(fields.get('kinds'));
  const directions = vectors(fields.get('spacedirections'));
  const isDirected = directions.some(Boolean);
  // Some writers leave out the "none" of an axis that is not in space.
  const mayBeSpace = (axis: number): boolean =>
    /^(domain|space|\?+|none|)$/.test(kinds[axis] ?? '');
  if (isDirected && directions.length < stored.length)
    for (const axis of stored.keys()) if (!mayBeSpace(axis)) directions.splice(axis, 0, null);
  const inSpace = (axis: number): boolean =>
    isDirected ? !!directions[axis]?.slice(0, 3).some((part) => part !== 0) : mayBeSpace(axis);
  const space = [...stored.keys()].filter(inSpace).slice(0, 3);
  const others = [...stored.keys()].filter((axis) => !space.includes(axis));
  if (
    space.length === 0 ||
    (space.length < 3 && others.some((axis) => directions[axis]?.length === 3))
  )
    throw damagedHeader('Its axes are flat, or none lies in space.');

  const warnings: string[] = [];
  const name = (fields.get('space') ?? '').toLowerCase().replace(/[-\s]/g, '');
  const signs = SPACES.find(([pattern]) => pattern.test(name))?.[1];
  const units = quoted(fields.get('units'));
  const spaceUnits = quoted(fields.get('spaceunits'));
  const toMm = toMillimetres(
    spaceUnits.length > 0 ? spaceUnits : space.map((axis) => units[axis] ?? ''),
    warnings,
  );
  const affine = isDirected
    ? fromColumns(
        space.map((axis) => directions[axis] ?? []),
        vectors(fields.get('spaceorigin'))[0] ?? [],
      )
    : alongAxes(fields, stored, space, warnings);
  // ITK and Slicer take any other space for LPS.
  const toRas = signs ? scaleAndShift(signs, [0, 0, 0]) : LPS_TO_RAS;

  const frames = others.map((axis) => stored[axis]);
  const isVector = others.length === 1 && /vector/.test(kinds[others[0]] ?? '');
  const time = others.find((axis) => kinds[axis] === 'time') ?? others[0];
  const unit = (units[time] || spaceUnits[3] || '').replace(/ec(onds?)?$/, '');
  return {
    stored,
    order: [...space, ...others],
    sizes: [...[0, 1, 2].map((n) => stored[space[n]] ?? 1), ...(isVector ? [1] : []), ...frames],
    affine: compose(compose(toRas, toMm), affine),
    doubt: !(signs && isDirected) && 'The header gives its axes no anatomical directions',
    header: {
      // That intent says that the components are in LPS.
      intentCode: isVector && (signs?.[1] ?? -1) < 0 ? VECTOR_INTENT : 0,
      timeStep: numbersIn(fields.get('spacings'))[time] || (directions[time]?.[3] ?? 0),
      timeUnitCode: new Map(Object.entries(TIME_UNITS)).get(unit) ?? 0,
    },
    warnings,
  };
}
