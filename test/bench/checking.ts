import type { Figure } from './measure.ts';

export async function* checking(): AsyncGenerator<Figure> {
  yield* [];
}
