// A sheet has no script to measure itself, so its text is measured here, for the widest likely font.

/** What A4 and Letter both leave within margins of 10 mm. */
export const PAGE_MM = { width: 188, height: 256 };
export const GAP_MM = 2;
export const HEADING_MM = 4.6;
export const ROW_MM = 3.6;
export const TEXT_PT = 7.5;
export const LEADING = 1.25;
const MM_IN_POINT = 25.4 / 72;

/** In ems. */
const WIDTHS: [RegExp, number][] = [
  [/[ijl'|]/, 0.28],
  [/[ .,:;I/]/, 0.33],
  [/[frt()!-]/, 0.41],
  [/[mwMW@%&#=<>+−~^]/, 1],
  [/[A-Z]/, 0.78],
  [/[ -~°]/, 0.635],
];

function widthMm(text: string, sizePt: number): number {
  const ems = [...text].map((letter) => WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1.1);
  return ems.reduce((sum, em) => sum + em, 0) * sizePt * MM_IN_POINT;
}

/** The most that the text takes when it is wrapped to that width. */
export function heightMm(text: string, lineMm: number, sizePt = TEXT_PT): number {
  let [lines, usedMm] = [1, 0];
  for (const word of text.split(' ')) {
    const wordMm = widthMm(`${word} `, sizePt);
    if (usedMm > 0 && usedMm + wordMm > lineMm) [lines, usedMm] = [lines + 1, 0];
    lines += Math.floor(wordMm / lineMm);
    usedMm += wordMm % lineMm;
  }
  return lines * sizePt * MM_IN_POINT * LEADING;
}

/** A part of the page, with the height that it takes. */
export interface Block {
  markup: string;
  heightMm: number;
}
