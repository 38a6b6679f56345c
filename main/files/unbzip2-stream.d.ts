declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export default function bitIterator(next: () => Uint8Array): { bytesRead: number };
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  const bzip2: {
    /** The block size, in 100,000 bytes. */
    header(bits: object): number;
    /** Unpacks one block. Returns the running checksum, or null at the stream's end. */
    decompress(
      bits: object,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      sum: number,
    ): number | null;
  };
  export default bzip2;
}
