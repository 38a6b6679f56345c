import { InvalidArgumentError, Option } from 'commander';
import type { Field } from '../../core/api/operation.ts';
import { parsePoint } from '../../core/geometry/coordinates.ts';
import { FRAMES } from '../../core/geometry/frames.ts';
import { MAX_LABEL_ID } from '../../core/labels/table.ts';
import { messageOf } from '../../core/problem.ts';

function parseNumber(text: string): number {
  if (text.trim() && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number, with a point as its decimal mark.');
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const jsonOption = (): Option => new Option('--json', 'Print one JSON value.');

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'Threads to use. Without it, one for each core.').argParser(
    wholeNumber(1, 1024),
  );

export const tableOption = (): Option =>
  new Option(
    '--table <file>',
    'Name the labels from a label table, such as a CHARM key, an ITK-SNAP table or a CSV.',
  ).argParser(collect);

export const frameOption = (): Option =>
  new Option(
    '--frame <RAS|LPS>',
    'The frame of a mesh or coordinate list that names none. Default: RAS.',
  ).choices(FRAMES);

function parseIds(text: string, earlier: number[] = []): number[] {
  return [
    ...earlier,
    ...text
      .trim()
      .split(/[\s,]+/)
      .map(wholeNumber(1, MAX_LABEL_ID)),
  ];
}

function parseLine(text: string, earlier: number[][] = []): number[][] {
  const parts = text.trim().split(/[\s,]+/);
  return [...earlier, parts.map(wholeNumber(0, MAX_LABEL_ID))];
}

function parseCoordinate(text: string): number[] {
  try {
    return parsePoint(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function parseAngles(text: string): number[] {
  const parts = text.split(',');
  if (parts.length === 3) return parts.map(parseNumber);
  throw new InvalidArgumentError('Give degrees about x, y and z, as in 90,0,0.');
}

function parseCoordinates(text: string, earlier: number[][] = []): number[][] {
  const parts = text.split(';').filter((part) => part.trim());
  return [...earlier, ...parts.map(parseCoordinate)];
}

/** "movingMask" gives "--moving-mask". */
export function flagFor(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function optionForField({ name, type, unit, summary, choices, ...field }: Field): Option {
  const flag = flagFor(name);
  if (type === 'boolean') return new Option(flag, summary);
  const placeholder = {
    number: unit || 'n',
    choice: choices.join('|'),
    text: 'text',
    texts: 'text',
    id: 'id',
    ids: 'ids',
    point: 'x,y,z',
    points: 'x,y,z;...',
    lines: 'a,b,...',
  }[type];
  const fallback = typeof field.fallback === 'number' ? ` Default: ${field.fallback}.` : '';
  const option = new Option(`${flag} <${placeholder}>`, summary + fallback);
  if (type === 'choice') option.choices(choices);
  if (type === 'number') option.argParser(parseNumber);
  if (type === 'texts') option.argParser(collect);
  if (type === 'id') option.argParser(wholeNumber(1, MAX_LABEL_ID));
  if (type === 'points') option.argParser(parseCoordinates);
  if (type === 'lines') option.argParser(parseLine);
  if (type === 'ids') option.argParser(parseIds);
  if (type === 'point') option.argParser(unit === '°' ? parseAngles : parseCoordinate);
  return option.makeOptionMandatory(field.required);
}
