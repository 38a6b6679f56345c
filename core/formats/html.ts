import { escapeXml } from './xml.ts';

/** Text that is known to be markup. Every other text is escaped on its way into a page. */
export interface Markup {
  markup: string;
}
type Part = string | number | Markup | readonly Markup[];

function markupOf(part: Part): string {
  if (typeof part !== 'object') return escapeXml(String(part));
  return 'markup' in part ? part.markup : part.map(markupOf).join('');
}

export function html(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return {
    markup: parts.reduce<string>((all, part, n) => all + markupOf(part) + fixed[n + 1], fixed[0]),
  };
}
