// A 3×3×3 block is 27 bits, with x fastest. Inside voxels join across faces and edges, as in
// marchCubes, and outside ones across faces only (Bertrand 1994, the pair 18 and 6+).

const bitsWhere = (holds: (x: number, y: number, z: number) => boolean): number =>
  Array.from({ length: 27 }).reduce<number>(
    (bits, _, n) =>
      bits | (+holds((n % 3) - 1, (Math.floor(n / 3) % 3) - 1, Math.floor(n / 9) - 1) << n),
    0,
  );

const within = (most: number): number =>
  bitsWhere((x, y, z) => x * x + y * y + z * z <= most) & ~(1 << 13);
const [FACES, FACES_AND_EDGES, ALL] = [within(1), within(2), within(3)];
const [NOT_LOW_X, NOT_HIGH_X] = [bitsWhere((x) => x >= 0), bitsWhere((x) => x <= 0)];
const [NOT_LOW_Y, NOT_HIGH_Y] = [bitsWhere((_, y) => y >= 0), bitsWhere((_, y) => y <= 0)];

const alongX = (bits: number): number =>
  bits | ((bits & NOT_HIGH_X) << 1) | ((bits & NOT_LOW_X) >> 1);
const alongY = (bits: number): number =>
  bits | ((bits & NOT_HIGH_Y) << 3) | ((bits & NOT_LOW_Y) >> 3);
const alongZ = (bits: number): number => bits | ((bits & 0x3ffff) << 9) | (bits >> 9);
const byFaces = (bits: number): number => alongX(bits) | alongY(bits) | alongZ(bits);
const byEdges = (bits: number): number =>
  alongY(alongX(bits)) | alongZ(alongX(bits) | alongY(bits));

function isOnePiece(bits: number, spread: (bits: number) => number): boolean {
  let piece = bits & -bits;
  for (let last = 0; piece !== last;) piece = spread((last = piece)) & bits;
  return bits !== 0 && piece === bits;
}

/** Whether the middle voxel can change sides and leave pieces, handles and cavities as they are. */
export function isSimple(block: number): boolean {
  const inside = block & ALL;
  const outside = ~block & ALL;
  return (
    isOnePiece(byEdges(inside & FACES_AND_EDGES) & inside, byEdges) &&
    isOnePiece(byFaces(byFaces(outside & FACES) & outside) & outside, byFaces)
  );
}
