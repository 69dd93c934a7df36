// The package has no types, and for browsers it names its CommonJS file, so its ES module is imported by path.
declare module 'gifenc/dist/gifenc.esm.js' {
  /** Red, green and blue of up to 256 colours. */
  type Palette = number[][];

  export function GIFEncoder(options: { auto: false; initialCapacity: number }): {
    writeHeader(): void;
    /** `delay` is in milliseconds. */
    writeFrame(
      indices: Uint8Array,
      width: number,
      height: number,
      options: { palette: Palette; delay: number; first: boolean },
    ): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
  export function quantize(rgba: Uint8Array, maxColors: number): Palette;
  export function applyPalette(rgba: Uint8Array, palette: Palette): Uint8Array;
}
