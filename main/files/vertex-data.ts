import { describeForeign } from '../../core/formats/foreign.ts';
import { readGiftiData, writeGiftiData } from '../../core/formats/meshes/gifti-data.ts';
import { rootOf } from '../../core/formats/meshes/gifti-document.ts';
import type { VertexData } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from './atomic.ts';
import { wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { CODEC } from './gifti-codec.ts';
import { MOST_BYTES } from './meshes.ts';
import type { Scope } from './scope.ts';

export function readVertexData(scope: Scope, path: string): Promise<VertexData> {
  return concerning(path, async () => {
    const bytes = await wholeFile(scope, path, MOST_BYTES);
    if (/<GIFTI\s/.test(new TextDecoder().decode(bytes.subarray(0, 1000))))
      return readGiftiData(rootOf(bytes), CODEC);
    throw describeForeign(bytes, 'a file of values or labels for vertices');
  });
}

function encoded(path: string, data: VertexData): string {
  if (/\.gii$/i.test(path))
    return writeGiftiData(data, /\.shape\.gii$/i.test(path) ? 'SHAPE' : 'NONE', CODEC);
  throw new Problem(
    `Its extension names no format for ${data.kind} on a surface.`,
    `End the name in ${data.kind === 'labels' ? '.label.gii' : '.shape.gii or .func.gii'}.`,
  );
}

export async function writeVertexData(path: string, data: VertexData): Promise<void> {
  return writeBytes(path, await concerning(path, () => encoded(path, data)));
}
