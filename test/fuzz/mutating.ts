/** A whole number below its argument. */
export type Pick = (below: number) => number;

const EDGES = [0, 1, -1, 2, 3, 7, 8, 255, 256, 32767, -32768, 65535, 1e6, 2 ** 31 - 1, -(2 ** 31)];
const REALS = [...EDGES, NaN, Infinity, -Infinity, 1e-38, 3e38, 0.5, 2 ** 32, 2 ** 53];
const NUMERALS = [...REALS, '', '1e999', '1e-320', '-0', '0x10', '1,5', '9'.repeat(30), 40000];
const WORDS = ['', '__proto__', 'constructor', 'toString', 'null', '[]', '{}', 'true', 'é', '\0'];
const MARKS = [...'"\'<>[]{}(),;:=#\\/%&.- \t\n\r\0', '\xff\xfe', '&#0;', '<a>', '{"a":'];
/** Long enough for work that grows with the square of it to stand out, or to fill the stack. */
const STRETCH_BYTES = 200_000;

const oneOf = <T>(pick: Pick, all: readonly T[]) => all[pick(all.length)];

/** Files are held as text with one letter for each byte. */
type Mutation = (text: string, pick: Pick) => string;

const spliced = (text: string, at: number, cut: number, put: string) =>
  text.slice(0, at) + put + text.slice(at + cut);

/** Headers come first, so early places are likelier. */
const place = (text: string, pick: Pick) => pick(1 + Math.min(text.length, 40 << pick(8)));

function binary(pick: Pick) {
  const [type, width] = oneOf(pick, [
    ['Int16', 2],
    ['Int32', 4],
    ['Float32', 4],
    ['Float64', 8],
  ] as const);
  const view = new DataView(new ArrayBuffer(width));
  view[`set${type}`](0, oneOf(pick, REALS), pick(2) === 0);
  return Buffer.from(view.buffer).toString('latin1');
}

function replacing(pattern: RegExp, by: (found: string, all: string[], pick: Pick) => unknown) {
  return (text: string, pick: Pick) => {
    const matches = [...text.slice(0, 20_000).matchAll(pattern)];
    if (matches.length === 0) return text.slice(1);
    const [{ 0: found, index }, all] = [oneOf(pick, matches), matches.map(([each]) => each)];
    return spliced(text, index, found.length, String(by(found, all, pick)));
  };
}

const number = replacing(/-?\d+(\.\d+)?/g, (_, __, pick) => oneOf(pick, NUMERALS));

const field: Mutation = (text, pick) => {
  const bytes = binary(pick);
  return spliced(text, place(text, pick) & -Math.min(4, bytes.length), bytes.length, bytes);
};

const MUTATIONS: Mutation[] = [
  number,
  number,
  field,
  field,
  (text, pick) => spliced(text, place(text, pick), 1, String.fromCharCode(pick(256))),
  (text, pick) => spliced(text, pick(text.length + 1), pick(2), oneOf(pick, MARKS)),
  (text, pick) => spliced(text, pick(text.length + 1), 1 << pick(8), ''),
  (text, pick) => text.slice(0, pick(2) ? place(text, pick) : pick(text.length + 1)),
  replacing(/[a-z_]+/gi, (_, all, pick) => oneOf(pick, pick(2) ? WORDS : all)),
  replacing(/"[^"\n]*"|\[[^[\]]*\]/g, (_, all, pick) => oneOf(pick, pick(2) ? WORDS : all)),
  replacing(/^.*\n/gm, (line, all, pick) => oneOf(pick, ['', line + line, oneOf(pick, all)])),
];

/** Repeats a mark, a few bytes or a line, or nests lists. */
export const stretched: Mutation = (text, pick) => {
  const long = (part: string) => part.repeat(Math.ceil(STRETCH_BYTES / (part.length || 1)));
  const at = pick(2) ? place(text, pick) : pick(text.length + 1);
  return oneOf(pick, [
    () => spliced(text, at, 0, long(oneOf(pick, MARKS))),
    () => spliced(text, at, 0, long(oneOf(pick, [' ', '\n', '1', 'a', '1 ', '1,']))),
    () => spliced(text, at, 0, long(text.slice(at, at + 1 + pick(6)))),
    () => replacing(/^.*\n/gm, long)(text, pick),
    () => replacing(/"[^"\n]*"|\d+/g, () => long('[') + long(']'))(text, pick),
  ])();
};

export function mutated(text: string, pick: Pick): string {
  let changed = text;
  for (let left = oneOf(pick, [1, 1, 1, 2, 3, 6]); left > 0; left--)
    changed = oneOf(pick, MUTATIONS)(changed, pick);
  return changed;
}
