import { assumedFrame, switchPoint, type Frame } from '../../geometry/frames.ts';
import type { Landmark, PointSet } from '../../points.ts';
import { Problem } from '../../problem.ts';
import { parseCells } from '../tables/rows.ts';
import { coordinateCells, guarded, joinRows, numberIn, pointIn, unguarded } from './cells.ts';

const COLUMNS = 'id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID'.split(',');
const FRAME_CODES: Record<string, Frame | undefined> = {
  0: 'RAS',
  1: 'LPS',
  RAS: 'RAS',
  LPS: 'LPS',
};

export function isFcsv(text: string): boolean {
  return /^[ \t"]*#[ \t]*(Markups fiducial file|Fiducial List file|CoordinateSystem\s*=|columns\s*=)/im.test(
    text,
  );
}

function frameOf(comments: string): Frame | undefined {
  const code = /CoordinateSystem\s*=\s*(\w*)/i.exec(comments)?.[1].toUpperCase();
  if (code === undefined) return undefined;
  const frame = FRAME_CODES[code];
  if (frame) return frame;
  throw new Problem(
    `Its coordinate system is "${code}", not RAS (0) or LPS (1).`,
    'Save it again from Slicer in one of those.',
  );
}

export function readFcsv(text: string, unstated?: Frame): PointSet {
  // A spreadsheet may have saved the file with another separator.
  const delimiter = /columns\s*=\s*\w+"?([,;\t])/i.exec(text)?.[1] ?? ',';
  const { data, errors } = parseCells(text, delimiter);
  if (errors.length > 0) {
    throw new Problem(
      `Row ${(errors[0].row ?? 0) + 1} opens a quote that does not end with its cell.`,
      'Close or remove the quote.',
    );
  }
  const rows = data.map((cells) => cells.map((cell) => cell.trim()));
  const comments = rows.filter(([first]) => first.startsWith('#')).join('\n');
  const warnings: string[] = [];
  const frame = assumedFrame(frameOf(comments), unstated, warnings);
  const stated = /columns\s*=\s*(.*[^,\n]|)/i.exec(comments)?.[1].toLowerCase();
  const columns = stated?.split(/\s*,\s*/) ?? COLUMNS;
  const firstComment = rows.findIndex(([first]) => first.startsWith('#'));
  const landmarks = rows.flatMap((cells, n): Landmark[] => {
    const isTitle = n < firstComment && cells.filter(Boolean).length < 3;
    if (isTitle || cells[0].startsWith('#') || !cells.some(Boolean)) return [];
    const cell = (name: string): string | undefined => cells[columns.indexOf(name)];
    // Unquoted decimal commas would push numbers into the flags, and the flags into the label.
    const flags = ['vis', 'sel', 'lock'].map((name) => numberIn(cell(name) || '0'));
    if (
      flags.some((flag) => flag !== 0 && flag !== 1) ||
      cells.slice(columns.length + 2).some(Boolean)
    ) {
      throw new Problem(
        `Row ${n + 1} does not fit the columns ${columns.join(',')}.`,
        'Use points as decimal marks, and quote text that has commas.',
      );
    }
    const coordinates = ['x', 'y', 'z'].map(cell);
    if (coordinates.every((each) => each === '')) {
      warnings.push(`The point of row ${n + 1} was never placed, and is left out.`);
      return [];
    }
    const worldMm = switchPoint(frame, pointIn(coordinates, n + 1));
    return [{ name: unguarded(cell('label')), description: unguarded(cell('desc')), worldMm }];
  });
  return { landmarks, warnings };
}

/** RAS is written as 0, which Slicer has understood in every version. */
export function writeFcsv({ landmarks }: PointSet): string {
  const oneLine = (text: string): string => guarded(text.replace(/\s*\n\s*/g, ' '));
  const rows = landmarks.map(({ name, description, worldMm }, n) => [
    `vtkMRMLMarkupsFiducialNode_${n}`,
    ...coordinateCells(worldMm),
    ...'0,0,0,1,1,1,0'.split(','),
    ...[name, description, ''].map(oneLine),
  ]);
  const head = [
    'Markups fiducial file version = 4.10',
    'CoordinateSystem = 0',
    `columns = ${COLUMNS.join()}`,
  ];
  return head.map((line) => `# ${line}\n`).join('') + joinRows(rows, ',');
}
