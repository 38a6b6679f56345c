import { meansNoLabel, type VertexData } from '../mesh/vertex-data.ts';

const isNoCortex = (name: string): boolean =>
  name !== '' && (meansNoLabel(name) || /corpus.?callosum/i.test(name));

/** 1 where the first map of a mask or a parcellation has a value, or a label that names cortex. */
export function cortexIn(data: VertexData): Uint8Array {
  const labels = data.kind === 'labels' ? data.table.labels : [];
  const others = new Set(labels.filter(({ name }) => isNoCortex(name)).map(({ id }) => id));
  return Uint8Array.from(data.maps[0].values, (value) => (value && !others.has(value) ? 1 : 0));
}

/** 1 at the medial wall, from its own mask or else from the cortex's, which covers most vertices. */
export function wallIn(data: VertexData): { wall: Uint8Array; isOfCortex: boolean } {
  const marked = Uint8Array.from(data.maps[0].values, (value) => (value ? 1 : 0));
  const isOfCortex = 2 * marked.reduce((sum, each) => sum + each) > marked.length;
  return { wall: isOfCortex ? cortexIn(data).map((each) => 1 - each) : marked, isOfCortex };
}
