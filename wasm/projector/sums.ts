// AssemblyScript: where the kernels leave a line of pixels.

/** As `MAX_LINE_PIXELS` in src/projector/cpu/cast-line.ts. */
const MAX_PIXELS = 256;
/** For each pixel, two float64: its sum and its excess over the knee. The caller reads and clears them. */
export const SUMS: usize = memory.data(16 * MAX_PIXELS, 16);
