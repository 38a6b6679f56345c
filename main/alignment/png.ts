import { deflateSync } from 'node:zlib';

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const [EIGHT_BITS, RGB, DIFFERENCE_FROM_LEFT] = [8, 2, 1];

/** zlib's own crc32 is missing from the Node 18 that the bundles also run on. */
const CRC_STEPS = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function chunk(type: string, content: Uint8Array): Buffer {
  const bytes = Buffer.alloc(content.length + 12);
  bytes.writeUInt32BE(content.length);
  bytes.write(type, 4);
  bytes.set(content, 8);
  let crc = -1;
  for (let at = 4; at < bytes.length - 4; at++)
    crc = (crc >>> 8) ^ CRC_STEPS[(crc ^ bytes[at]) & 0xff];
  bytes.writeInt32BE(~crc, bytes.length - 4);
  return bytes;
}

/** Opaque pixels, as `pixelOf` makes them, as an address that holds the picture itself. */
export function pngAddress(pixels: Int32Array, width: number, height: number): string {
  const rows = new Uint8Array(height * (1 + 3 * width));
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    rows[to++] = DIFFERENCE_FROM_LEFT;
    for (let x = 0, left = 0; x < width; x++, left = pixels[from++]) {
      for (let shift = 0; shift < 24; shift += 8)
        rows[to++] = (pixels[from] >> shift) - (left >> shift);
    }
  }
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([EIGHT_BITS, RGB], 8);
  const png = Buffer.concat([
    SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 2 })),
    chunk('IEND', new Uint8Array()),
  ]);
  return `data:image/png;base64,${png.toString('base64')}`;
}
