declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Reads so many bits, or for null skips to the next byte. */
  type Bits = (count: number | null) => number;

  const decoder: {
    /** Returns the block size, in 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block. Returns the checksum so far, or null at the end of the stream. */
    decompress(bits: Bits, put: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
  };
  export default decoder;
}
