import type { Figure } from './measure.ts';

export async function* curating(): AsyncGenerator<Figure> {
  yield* [];
}
