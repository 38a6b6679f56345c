import { html } from '../../formats/html.ts';
import { counted } from '../../wording.ts';
import type { Cautions } from '../cautions.ts';
import { heightMm, PAGE_MM, type Block } from './measuring.ts';

/** From the roomiest to the tightest, where the warnings run on as one paragraph. */
export const WARNING_STYLES = { roomy: 8, close: 7, tight: 7 };
export const FLAG_MM = 5.4;
const FRAME_MM = 3.6;
const LINE_MM = PAGE_MM.width - 11;
/** Of a warning with a very long name in it, the letters that are kept at each end. */
const KEPT = 130;

function listMm(style: keyof typeof WARNING_STYLES, texts: string[]): number {
  const lines = style === 'tight' ? [texts.map((text) => `00. ${text}`).join(' ')] : texts;
  return lines.reduce((sum, line) => sum + heightMm(line, LINE_MM, WARNING_STYLES[style]), 0);
}

const leftOut = (count: number): string =>
  `NOT SHOWN: ${counted(count, 'more warning')}. Read all in the app or in the plan's trajectory table.`;

function withoutMiddle(text: string): string {
  const letters = [...text];
  if (letters.length <= 2 * KEPT) return text;
  return `${letters.slice(0, KEPT).join('')} … ${letters.slice(-KEPT).join('')}`;
}

/**
 * Beyond `fairMm` they close up, to at most `mostMm`. Those that do not fit even so are counted, in a flag
 * and in a last line.
 */
export function warningBlock(
  { flags, warnings }: Cautions,
  fairMm: number,
  mostMm: number,
): Block & { isWhole: boolean } {
  const texts = warnings.map(withoutMiddle);
  const flagsOf = (shown: number): string[] =>
    shown < texts.length ? [...flags, `${texts.length - shown} not shown`] : flags;
  const linesOf = (shown: number): string[] =>
    shown < texts.length ? [...texts.slice(0, shown), leftOut(texts.length - shown)] : texts;
  function needMm(style: keyof typeof WARNING_STYLES, shown: number): number {
    const words = [counted(texts.length, 'warning'), ...flagsOf(shown)];
    const row = words.map((flag) => `${flag.toUpperCase().replaceAll(' ', '.')}MM`).join(' ');
    const rows = Math.round(heightMm(row, LINE_MM, 8.2) / heightMm('', LINE_MM, 8.2));
    return FRAME_MM + rows * FLAG_MM + listMm(style, linesOf(shown));
  }
  if (texts.length + flags.length === 0) return { markup: '', heightMm: 0, isWhole: true };
  let shown = texts.length;
  const style = (['roomy', 'close'] as const).find((s) => needMm(s, shown) <= fairMm) ?? 'tight';
  // The line that counts the rest takes room too, so the whole list is tried first.
  if (needMm(style, shown) > mostMm) for (shown = 0; needMm(style, shown + 1) <= mostMm;) shown++;
  const items = linesOf(shown).map(
    (text, n) => html`<li class="${n < shown ? 'warning' : 'rest'}">${text}</li> `,
  );
  const { markup } = html`<section
    class="warnings ${style}"
    data-warnings="${texts.length}"
    data-shown="${shown}"
  >
    <h2>
      <span>${counted(texts.length, 'warning')}</span>
      ${flagsOf(shown).map((flag) => html`<strong>${flag}</strong>`)}
    </h2>
    <ol>
      ${items}
    </ol>
  </section>`;
  return { markup, heightMm: needMm(style, shown), isWhole: shown === texts.length };
}
