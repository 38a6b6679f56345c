import { determinant, IDENTITY, invert, transformPoint } from '../../geometry/affine.ts';
import type { Affine } from '../../geometry/affine.ts';
import { corticalMesh, isAnatomical, liesInScanner, moveMesh } from '../../mesh/stored.ts';
import type { StoredMesh } from '../../mesh/stored.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { Problem } from '../../problem.ts';
import { encodeUtf8 } from '../text.ts';
import { packWords, WordReader } from './big-endian.ts';
import { CENTRED, footerText, readFooter, surfaceToScanner } from './freesurfer-volume.ts';
import { volumeIn, volumeMetadata, type SourceVolume } from './freesurfer-volume.ts';
import { sideNamed, stateNamed } from './names.ts';
import { cutOff, type ParsedMesh } from './parsed.ts';

const MAGIC = Uint8Array.of(0xff, 0xff, 0xfe);
const NEWLINE = 10;
const TAG = { oldRealRas: 2, realRas: 4, volume: 20 };
const SCANNER = 'NIFTI_XFORM_SCANNER_ANAT';

function moved(mesh: Mesh, affine: Affine): Mesh {
  return moveMesh(mesh, (point) => transformPoint(affine, point), determinant(affine) < 0);
}

function footerOf(reader: WordReader): { isScanner: boolean; volume?: SourceVolume } {
  let isScanner = false;
  while (reader.left >= 8) {
    const tag = reader.integer();
    if (tag === TAG.volume)
      return { isScanner, volume: readFooter(new TextDecoder().decode(reader.bytes(reader.left))) };
    // Every tag but the oldest states its length, in eight bytes.
    const body = reader.bytes(tag === TAG.oldRealRas ? 4 : reader.integers(2)[1]);
    if (tag === TAG.oldRealRas || tag === TAG.realRas) isScanner = body.some(Boolean);
  }
  return { isScanner };
}

/** The file states neither side nor state, so its name does. A sphere stays about the origin. */
export function readFreesurfer(bytes: Uint8Array, path: string): ParsedMesh {
  if (!MAGIC.every((byte, n) => bytes[n] === byte)) {
    throw new Problem(
      'It is no FreeSurfer surface of triangles.',
      'Name a surface such as lh.white. Convert one of quadrangles with mris_convert.',
    );
  }
  const titleEnd = bytes.indexOf(NEWLINE);
  if (titleEnd < 0) throw cutOff();
  const reader = new WordReader(
    bytes.subarray(titleEnd + (bytes[titleEnd + 1] === NEWLINE ? 2 : 1)),
  );
  const [vertices, faces] = reader.integers(2);
  const points = reader.floats(3 * vertices);
  const stored = { points, triangles: new Uint32Array(reader.integers(3 * faces).buffer) };
  const { isScanner, volume } = footerOf(reader);
  const state = stateNamed(path);
  const placed = isAnatomical(state) ? volume : undefined;
  const mesh = corticalMesh(
    placed && !isScanner ? moved(stored, surfaceToScanner(placed)) : stored,
    state,
    sideNamed(path),
  );
  if (placed) {
    mesh.gifti?.points.push(...volumeMetadata(placed));
    mesh.gifti?.systems.push({ dataSpace: SCANNER, transformedSpace: SCANNER, matrix: IDENTITY });
  }
  const isLost = isAnatomical(state) && !volume && !isScanner;
  const warnings = isLost
    ? ['It does not say which volume it was made on (c_ras), so it may lie off its scan.']
    : [];
  return { ...mesh, frame: 'RAS', warnings };
}

/** In the surface space of the volume that it came with, or else of one that is centred on 0. */
export function writeFreesurfer(mesh: StoredMesh, path: string): Uint8Array {
  const { gifti } = mesh;
  const isPlaced = gifti && liesInScanner(gifti) && isAnatomical(stateNamed(path));
  const volume = (isPlaced && volumeIn(gifti.points)) || CENTRED;
  const { points, triangles } = moved(mesh, invert(surfaceToScanner(volume)));
  return packWords([
    MAGIC,
    encodeUtf8('created by Earbar\n\n'),
    Int32Array.of(points.length / 3, triangles.length / 3),
    points,
    triangles,
    Int32Array.of(TAG.oldRealRas, 0, TAG.volume),
    encodeUtf8(footerText(volume)),
  ]);
}
