// How well a fit is borne out. A bone that has slid along its shaft still matches along both its sides, so a mean over
// the patches cannot tell it from a right one. The patches that would show the slide can.
import { eigenpairs } from '../core/eigen.js';
import { DRR, XRAY } from './moments.js';
import { emptyEquations, patchAdder, productsOf, type ViewFit } from './similarity.js';

/** No patch has more say than so many average ones. A scan's cut face, seen edge on, would otherwise decide alone. */
const MAX_LEVERAGE = 2;
const LEVERAGE_ROUNDS = 3;

/** The weighted mean of the patches' correlations. Unlike the score that is climbed, chance gives it 0. */
export function meanCorrelation({ weights, correlations, total }: ViewFit): number {
  return weights.reduce((sum, weight, k) => sum + weight * correlations[k], 0) / total;
}

interface Patch {
  /** 6 × 6: how much any motion changes it. */
  hessian: Float64Array;
  correlation: number;
}

/** An X-ray that is burnt out says nothing of any motion. */
function patchesOf({ moments, cast, weights, correlations }: ViewFit): Patch[] {
  const [add, dd, ff] = [patchAdder(moments, cast), productsOf(moments, DRR, DRR), productsOf(moments, XRAY, XRAY)];
  return [...weights].flatMap((weight, k) => {
    if (!weight || !ff[k]) return [];
    const equations = emptyEquations();
    add(equations, k, weight / dd[k], 0);
    return { hessian: equations.hessian, correlation: correlations[k] };
  });
}

function sumOf(patches: Patch[], factorOf: (patch: Patch) => number): Float64Array {
  const sum = new Float64Array(36);
  for (const patch of patches) for (let i = 0; i < 36; i++) sum[i] += factorOf(patch) * patch.hessian[i];
  return sum;
}

function product(a: number[], matrix: Float64Array, b: number[]): number {
  let sum = 0;
  for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) sum += a[i] * matrix[6 * i + j] * b[j];
  return sum;
}

/** Independent motions that change the patches equally. One that changes nothing, as along a parallel beam, is left out. */
function unitMotions(patches: Patch[]): number[][] {
  const pairs = eigenpairs(sumOf(patches, () => 1));
  return pairs
    .filter(({ value }) => value > 1e-6 * pairs[5].value)
    .map(({ value, vector }) => vector.map((part) => part / Math.sqrt(value)));
}

/**
 * For any motion of the body, weigh each patch's correlation by how much that motion changes the patch. This is the
 * least such mean: the smallest eigenvalue of the Hessian with the correlations, relative to the one without.
 */
export function weakestCorrelation(views: ViewFit[]): number {
  const patches = views.flatMap(patchesOf);
  let motions = unitMotions(patches);
  for (let round = 0; round < LEVERAGE_ROUNDS; round++) {
    const most = (MAX_LEVERAGE * motions.length) / patches.length;
    for (const { hessian } of patches) {
      const leverage = motions.reduce((sum, motion) => sum + product(motion, hessian, motion), 0);
      if (leverage > most) for (let i = 0; i < 36; i++) hessian[i] *= most / leverage;
    }
    motions = unitMotions(patches);
  }
  const matched = sumOf(patches, ({ correlation }) => correlation);
  return eigenpairs(motions.flatMap((a) => motions.map((b) => product(a, matched, b))))[0]?.value ?? 0;
}
