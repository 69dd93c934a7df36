// From the two sums of a ray to its attenuation. A voxel up to the knee is water of its density. One above it is a mix
// of that water at the knee and cortical bone; metal continues the same line. So both thicknesses are linear in the sums.
import { bone, CT_KEV, water } from '../../projector/coefficients.js';
import type { Spectrum } from './spectrum.js';

/** The density at which bone starts in a CT: 100 HU. */
export const KNEE = 1.1;
/** The density of cortical bone in a CT. */
export const BONE_DENSITY = bone(CT_KEV) / water(CT_KEV);
/** The part of ∫ρ that is bone, for each millimetre of excess. */
export const BONE_PER_EXCESS = BONE_DENSITY / (BONE_DENSITY - KNEE);

/** [a, b, c], such that with emphasis the integral is a · integral + b · excess and the excess is c · excess. */
export function emphasisMix(emphasis: number): [number, number, number] {
  // Bone that is taken out leaves soft tissue in its place, not a hole.
  return emphasis < 0 ? [1, emphasis, 1 + emphasis] : [1 - emphasis, emphasis * BONE_PER_EXCESS, 1];
}

/** The cells along each side of the table. */
export const TABLE_SIZE = 32;
/** The table's axes are √(integral / (integral + this)), which reaches any thickness, and √(excess / integral). */
export const TABLE_MIDDLE_MM = 200;

const NODES = TABLE_SIZE + 1;

/** −ln(transmission) for each millimetre, at each node of a row of the table. `mixed` has each energy's coefficient. */
function hardenedRow(shares: Float64Array, mixed: Float64Array, perMm: Float64Array): void {
  // Taking out the least coefficient keeps the sum from underflowing behind metal.
  let least = Infinity;
  for (let i = 0; i < mixed.length; i++) least = Math.min(least, mixed[i]);
  for (let column = 0; column < NODES; column++) {
    const position = Math.min(Math.max((column / TABLE_SIZE) ** 2, 1e-6), 0.99);
    const mm = (TABLE_MIDDLE_MM * position) / (1 - position);
    let passed = 0;
    for (let i = 0; i < mixed.length; i++) passed += shares[i] * Math.exp((least - mixed[i]) * mm);
    perMm[column] = least - Math.log(passed) / mm;
  }
}

/**
 * −ln(transmission) for each millimetre of the integral, which beam hardening lowers slowly and smoothly. A cell holds
 * the four terms of its bilinear patch, so that a look-up is one fetch and needs no filtering of floats.
 */
export function attenuationTable(spectrum: Spectrum): Float32Array {
  const perMm = new Float64Array(NODES * NODES);
  const shares = Float64Array.from(spectrum, ({ share }) => share);
  const ofWater = Float64Array.from(spectrum, ({ kev }) => water(kev));
  const ofBone = Float64Array.from(spectrum, ({ kev }) => bone(kev) / BONE_DENSITY);
  const mixed = new Float64Array(spectrum.length);
  for (let row = 0; row < NODES; row++) {
    const boneShare = (row / TABLE_SIZE) ** 2 * BONE_PER_EXCESS;
    for (let i = 0; i < mixed.length; i++) mixed[i] = ofWater[i] + boneShare * (ofBone[i] - ofWater[i]);
    hardenedRow(shares, mixed, perMm.subarray(row * NODES));
  }
  const table = new Float32Array(4 * TABLE_SIZE * TABLE_SIZE);
  for (let cell = 0; cell < TABLE_SIZE * TABLE_SIZE; cell++) {
    const at = cell + Math.floor(cell / TABLE_SIZE);
    const across = perMm[at + 1] - perMm[at];
    table[4 * cell] = perMm[at];
    table[4 * cell + 1] = across;
    table[4 * cell + 2] = perMm[at + NODES] - perMm[at];
    table[4 * cell + 3] = perMm[at + NODES + 1] - perMm[at + NODES] - across;
  }
  return table;
}
