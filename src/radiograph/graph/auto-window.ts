// The constants of the automatic window, which cpu/meter.ts and glsl/radiograph/meter.frag.glsl both compute.
// Its statistics are means over ranges of quantiles, with soft weights for what is body, so they move smoothly as the
// view turns.

/** The side of the scout image, and of the grid of rays that is metered. */
export const METER_SIZE = 56;
/** The size that a volume without units is scaled to. */
export const PATIENT_SIZE_MM = 350;

/** The ranges of quantiles whose means are the usual excess, a patient's thickness, and the window's two anchors. */
export const QUANTILES = { excess: [0.5, 0.85], thickness: [0.5, 1], thin: [0.02, 0.2], thick: [0.85, 0.99] } as const;

export const METERING = {
  /** A scout with fewer rays in the body than this has all but missed a small object. Then the image is metered. */
  leastBodyRays: 24,
  /** A ray begins to count as body at the first share of the typical thickness, and counts in full at the second. */
  bodyShares: [0.15, 0.45],
  /** As multiples of the usual excess: where a ray begins to lose its weight as metal, and where the rest are capped. */
  metalExcess: 5,
  mostExcess: 2,
  /** The thickness that a volume without units is scaled to. */
  patientMm: 200,
  /** With a linear tone, white is this multiple of the thick anchor. */
  linearWhite: 1.15,
  /** An even slab has no spread of its own, so the spread is at least this share of the thick anchor. */
  leastSpread: 0.3,
  /** How far the window reaches beyond either anchor, in spreads. */
  margin: 0.42,
  /** Black stays below this share of the thick anchor, near air, or the outline would shrink. */
  mostBlack: 0.25,
} as const;
