import type { Figure } from './measure.ts';

export async function* comparing(): AsyncGenerator<Figure> {
  yield* [];
}
