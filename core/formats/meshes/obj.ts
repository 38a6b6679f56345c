import type { Mesh } from '../../mesh/surface.ts';
import { Problem } from '../../problem.ts';
import { decodeText } from '../text.ts';
import { addPolygon, floatText, FRAME_TAG, taggedFrame, type ParsedMesh } from './parsed.ts';

export function readObj(bytes: Uint8Array): ParsedMesh {
  const text = decodeText(bytes);
  if (/^P\s+[\d.]/.test(text)) {
    throw new Problem('It is an MNI surface, not a Wavefront one.', 'Convert it to GIFTI first.');
  }
  const points: number[] = [];
  const triangles: number[] = [];
  for (const line of text.replaceAll('\\\n', ' ').split('\n')) {
    const [key, ...words] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (key === 'v') points.push(+words[0], +words[1], +words[2]);
    if (key !== 'f') continue;
    // Indices count from 1, and negative ones back from the last vertex so far.
    const indices = words.map((word) => Number(word.split('/', 1)[0]));
    addPolygon(
      triangles,
      indices.map((index) => (index < 0 ? points.length / 3 + index : index - 1)),
    );
  }
  return {
    points: Float32Array.from(points),
    triangles: Uint32Array.from(triangles),
    frame: taggedFrame(text.match(/#.*/g)?.join() ?? ''),
    warnings: /^(vt|usemtl)\s/m.test(text) ? ['Its textures and materials are left out.'] : [],
  };
}

export function writeObj({ points, triangles }: Mesh): string {
  const lines = [`# ${FRAME_TAG}`];
  for (let n = 0; n < points.length; n += 3) {
    lines.push(`v ${floatText(points[n])} ${floatText(points[n + 1])} ${floatText(points[n + 2])}`);
  }
  for (let n = 0; n < triangles.length; n += 3) {
    lines.push(`f ${triangles[n] + 1} ${triangles[n + 1] + 1} ${triangles[n + 2] + 1}`);
  }
  return `${lines.join('\n')}\n`;
}
