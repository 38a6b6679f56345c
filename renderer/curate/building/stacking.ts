import { computed, reactive, type ComputedRef } from 'vue';
import type { Survey } from '../../../core/api/building.ts';
import { Palette } from '../../../core/building/colours.ts';
import { gridOfStack, layoutSchema, type Layout } from '../../../core/building/layout.ts';
import { slicesOf, type GapRule } from '../../../core/building/numbering.ts';
import type { Grid } from '../../../core/geometry/grid.ts';
import { messageOf } from '../../../core/problem.ts';
import { counted, listed, rounded } from '../../../core/wording.ts';

export type Statement = Partial<Layout> & { gaps: GapRule; tolerance: number };

/** What the user has said of the sections in a folder. It is kept, so that a second try is quick. */
const statements = new Map<string, Statement>();

export function statementFor(folder: string, { size: [width, height] }: Survey): Statement {
  const middle = { zeroColumn: (width - 1) / 2, zeroRow: (height - 1) / 2 };
  const statement =
    statements.get(folder) ??
    reactive<Statement>({ ...middle, first: 0, gaps: 'refuse', tolerance: 0 });
  statements.set(folder, statement);
  return statement;
}

export interface Placed {
  layout: Layout;
  slices: number[];
  grid: Grid;
}

/** Where the sections lie, or what the user has yet to say. */
export function usePlacing(survey: Survey, statement: Statement): ComputedRef<Placed | string> {
  return computed(() => {
    if (!statement.right || !statement.top || !statement.towards) {
      return 'Say which side of the animal each edge shows, and which way the sections run.';
    }
    const { data: layout } = layoutSchema.safeParse(statement);
    if (!layout) return 'Give the size of a pixel and the spacing.';
    try {
      const slices = slicesOf(survey.names, statement.gaps);
      const grid = gridOfStack(layout, [...survey.size, slices[slices.length - 1] + 1]);
      return { layout, slices, grid };
    } catch (error) {
      return messageOf(error).replace(/ \(--[^)]*\)/g, '');
    }
  });
}

/** How well the table names the colours, as far as the thumbnails show. */
export function judgeColours(
  { thumbnails, entries }: Survey,
  tolerance: number,
): { text: string; isDoubtful: boolean } {
  const palette = new Palette(entries, tolerance);
  try {
    const named = palette.read(thumbnails, new Uint32Array(thumbnails.width * thumbnails.height));
    const unknown = palette.unknown();
    const strays = unknown.reduce((sum, { pixels }) => sum + pixels, 0);
    const found = `The table names ${counted(palette.found.size, 'colour')} of these pictures.`;
    const rest = `It lacks ${listed(
      unknown.map(({ colour }) => colour),
      3,
    )}: ${rounded((100 * strays) / (named + strays), 1)}% of the coloured pixels stay empty.`;
    return { text: strays > 0 ? `${found} ${rest}` : found, isDoubtful: strays >= named / 20 };
  } catch (error) {
    return { text: messageOf(error), isDoubtful: true };
  }
}
