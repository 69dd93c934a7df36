// A convex body in air, such as a head or a phantom, looks like a collimator's opening, and so has its outline masked.
// Once a pose is found the two can be told apart: the body's outline matches its DRR, and a collimator's edge does not.
import type { Problem } from './problem.js';
import type { Level } from './pyramid.js';
import { evaluate, refine, type Fit } from './refine.js';
import { byScore } from './solve.js';
import { meanCorrelation } from './support.js';

/** The mask is dropped if that raises the view's mean correlation by this much. */
const MIN_GAIN = 0.01;

/** `uncollimated` has each view's finest level with no collimator masked. The best fit comes first, and does again. */
export async function refineWithOutline(problem: Problem, fits: Fit[], uncollimated: Level[]): Promise<Fit[]> {
  const depth = problem.levels.length - 1;
  const masked = problem.levels[depth];
  const isUnchanged = (levels: Level[]): boolean => levels.every((level, k) => level === masked[k]);
  if (isUnchanged(uncollimated)) return fits;

  const [tried] = await evaluate(problem, uncollimated, [fits[0].pose]);
  const gainOf = (k: number): number => meanCorrelation(tried.views[k]) - meanCorrelation(fits[0].views[k]);
  const finest = masked.map((level, k) => (gainOf(k) > MIN_GAIN ? uncollimated[k] : level));
  if (isUnchanged(finest)) return fits;

  const levels = [...problem.levels.slice(0, depth), finest];
  const poses = fits.map(({ pose }) => pose);
  return byScore(await refine({ ...problem, levels }, depth, poses, () => undefined));
}
