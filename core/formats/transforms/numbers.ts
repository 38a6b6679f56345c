import { Problem } from '../../problem.ts';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x([\da-f]+)\.?([\da-f]*)p([+-]?\d+)$/i;

function numberOf(word: string): number {
  if (DECIMAL.test(word)) return Number(word);
  // Some releases of FSL 6 print their matrices as C's hexadecimal floats.
  const [, sign, whole, fraction, power] = HEXADECIMAL.exec(word) ?? [];
  if (whole === undefined) return NaN;
  return parseInt(sign + whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length);
}

/** The numbers of one line, parted by spaces. */
export function numbersIn(text: string, line: number): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    const value = numberOf(word);
    if (Number.isFinite(value)) return value;
    throw new Problem(
      `Line ${line} has "${word.slice(0, 30)}" where a number belongs.`,
      'Part numbers by spaces, with a point as the decimal mark.',
    );
  });
}
