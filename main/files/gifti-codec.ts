import { deflateSync, unzipSync } from 'node:zlib';
import type { Codec } from '../../core/formats/meshes/gifti-arrays.ts';
import { cutOff } from '../../core/formats/meshes/parsed.ts';

export const CODEC: Codec = {
  unpack(base64, zipped, mostBytes) {
    const bytes = Buffer.from(base64, 'base64');
    try {
      return new Uint8Array(zipped ? unzipSync(bytes, { maxOutputLength: mostBytes + 1 }) : bytes);
    } catch {
      throw cutOff();
    }
  },
  pack: (bytes, zipped) =>
    (zipped ? deflateSync(bytes, { level: 1 }) : Buffer.from(bytes)).toString('base64'),
};
