import type { Figure } from './measure.ts';

export async function* building(): AsyncGenerator<Figure> {
  yield* [];
}
