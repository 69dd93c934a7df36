// Whether a result is to be believed. docs/methods.md gives the scores of right and wrong poses behind these limits.
import type { Warning } from '../volume/volume.js';
import { distanceMm, type Problem } from './problem.js';
import type { Fit } from './refine.js';
import type { ViewFit } from './similarity.js';
import { meanCorrelation, weakestCorrelation } from './support.js';
import type { Registration } from './types.js';

/** The least mean correlation of any view, and for any motion. */
const MIN_SCORE = 0.3;
const MIN_SUPPORT = 0.18;
/** A rival must score less than the best by this share. */
const MIN_LEAD = 0.02;
/** A pose within 2 mm, or for a small body within four of the finest pixels, is no rival but the same answer. */
const [SAME_MM, SAME_PIXELS] = [2, 4];

export const sameAnswerMm = ({ levels }: Problem): number => Math.min(SAME_MM, SAME_PIXELS * levels.at(-1)![0].pixelMm);

const scoreOf = (view: ViewFit): number => Math.max(0, meanCorrelation(view));
const worstScore = ({ views }: Fit): number => Math.min(...views.map(scoreOf));

export const isGoodMatch = (fit: Fit): boolean =>
  worstScore(fit) >= MIN_SCORE && weakestCorrelation(fit.views) >= MIN_SUPPORT;

function doubtsOf(problem: Problem, [best, ...others]: Fit[]): Warning[] {
  if (!isGoodMatch(best)) {
    const failing = best.views.flatMap((view, index) => (scoreOf(view) >= MIN_SCORE ? [] : index + 1));
    const isSome = failing.length > 0 && failing.length < best.views.length;
    const which = isSome ? `X-ray ${failing.join(' and ')}` : best.views.length > 1 ? 'the X-rays' : 'the X-ray';
    const advice = 'Check the geometry, whether the image is mirrored, and that it shows this body; or start nearer.';
    return [{ code: 'poor-match', message: `No pose was found that matches ${which} well. ${advice}` }];
  }
  const apart = others
    .filter(({ score }) => score > (1 - MIN_LEAD) * best.score)
    .map(({ pose }) => distanceMm(problem, best.pose, pose));
  if (!apart.some((mm) => mm > sameAnswerMm(problem))) return [];
  const message = `Another pose, ${Math.max(...apart).toFixed(1)} mm away, matches about as well. The body may be symmetric; a view from another side can settle it.`;
  return [{ code: 'ambiguous-pose', message }];
}

const UNCERTAIN_DEPTH: Warning = {
  code: 'uncertain-depth',
  message:
    'From one direction, the distance from the source is uncertain: it can be off by 10 mm or more. A view from another side settles it.',
};

/** The fits come with the best first. */
export function verdict(problem: Problem, fits: Fit[]): Registration {
  const [best] = fits;
  const doubts = doubtsOf(problem, fits);
  return {
    pose: best.pose.map((value) => value + 0),
    trusted: doubts.length === 0,
    score: worstScore(best),
    views: best.views.map((view) => ({ score: scoreOf(view), isDenseDark: view.polarity < 0 })),
    warnings: problem.blindAxis ? [...doubts, { ...UNCERTAIN_DEPTH }] : doubts,
  };
}
