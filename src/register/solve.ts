// The order of the work: search, refine from coarse to fine, try the rivals, and search widely if that has failed.
import type { Pose } from '../geometry/pose.js';
import { angleBetween } from './motion.js';
import { bestDistinct, type Problem } from './problem.js';
import { refine, type Fit } from './refine.js';
import { rivalsOf } from './rivals.js';
import { search, type SearchRange } from './search.js';
import { weakestCorrelation } from './support.js';
import type { RegisterProgress } from './types.js';
import { isGoodMatch, sameAnswerMm } from './verdict.js';

interface Attempt extends SearchRange {
  stage: string;
  /** How many poses are refined on each level. */
  counts: number[];
}

const NEAR: Attempt = { stage: 'Aligning', degrees: 28, spacing: 14.5, reach: 10, counts: [12, 4, 3] };
const AGAIN: Attempt = { ...NEAR, stage: 'Checking', counts: [28, 8, 3] };
const WIDE: Attempt = { stage: 'Searching widely', degrees: 66, spacing: 18, reach: 24, counts: [48, 12, 3] };
/** A pose goes on to the next level with this share of the best score. */
const SURVIVAL = [0.5, 0.75];

/** The near search is repeated around a pose with this score, for as long as it raises the score by this factor. */
const PROMISING = 0.15;
const MIN_IMPROVEMENT = 1.05;
const MAX_RECENTERINGS = 3;
/** With one direction of view, a fit with less support than this is checked. */
const SURE_SUPPORT = 0.45;

/** Starts that are nearer than so many pixels would climb the same hill. */
const STARTS_APART = 2;

const PARTS = ['search', 'coarse', 'middle', 'rivals', 'fine'] as const;

type Report = (progress: RegisterProgress) => void;

async function attempt(
  problem: Problem,
  start: Pose,
  { stage, counts, ...range }: Attempt,
  report: Report,
): Promise<Fit[]> {
  let shown = start;
  const tell = (part: (typeof PARTS)[number], share: number): void =>
    report({ stage, fraction: (PARTS.indexOf(part) + share) / PARTS.length, pose: shown });
  const show = (part: (typeof PARTS)[number]) => (best: Fit, share: number) => {
    shown = best.pose;
    tell(part, share);
  };
  const pixelMm = (depth: number): number => problem.levels[depth][0].pixelMm;
  function survivors(fits: Fit[], depth: number, apartMm = pixelMm(depth) / 2): Fit[] {
    const best = bestDistinct(problem, fits, counts[depth + 1], apartMm);
    return best.filter(({ score }) => score >= SURVIVAL[depth] * best[0].score);
  }
  const posesOf = (all: { pose: Pose }[]): Pose[] => all.map(({ pose }) => pose);

  const found = await search(problem, start, range, (share) => tell('search', share));
  const starts = bestDistinct(problem, found, counts[0], STARTS_APART * pixelMm(0));
  const coarse = await refine(problem, 0, [start, ...posesOf(starts)], show('coarse'));
  const middle = await refine(problem, 1, posesOf(survivors(coarse, 0)), show('middle'));
  const others = rivalsOf(problem, survivors(middle, 1)[0]);
  const rivals = await refine(problem, 1, others, (_, share) => tell('rivals', share), middle);
  // Near copies of the best pose must not crowd out those that could make it ambiguous.
  const finalists = [sameAnswerMm(problem), undefined].flatMap((mm) => survivors([...middle, ...rivals], 1, mm));
  return refine(problem, 2, posesOf([...new Set(finalists)].slice(0, counts[2] + 1)), show('fine'));
}

export const byScore = (fits: Fit[]): Fit[] => fits.sort((a, b) => b.score - a.score);

/**
 * Whether a fit needs no second look. A search can end on a lesser hill beside the right one if that lies outside its
 * range, and with one direction of view such a hill can score well.
 */
const isSettled = (problem: Problem, fit: Fit, searchedAround: Pose): boolean =>
  isGoodMatch(fit) &&
  angleBetween(fit.pose, searchedAround) < NEAR.degrees &&
  (!problem.blindAxis || weakestCorrelation(fit.views) > SURE_SUPPORT);

/** Every pose that reached the finest level, the best first. */
export async function solve(problem: Problem, start: Pose, report: Report): Promise<Fit[]> {
  let fits: Fit[] = [];
  async function searchFrom(center: Pose, how: Attempt): Promise<void> {
    fits = byScore([...fits, ...(await attempt(problem, center, how, report))]);
    for (let again = 0; again < MAX_RECENTERINGS && fits[0].score > PROMISING; again++) {
      const [best] = fits;
      if (isSettled(problem, best, how === WIDE ? best.pose : center)) return;
      fits = byScore([...fits, ...(await attempt(problem, (center = best.pose), AGAIN, report))]);
      if (fits[0].score < MIN_IMPROVEMENT * best.score) return;
    }
  }
  await searchFrom(start, NEAR);
  if (!isGoodMatch(fits[0])) await searchFrom(start, WIDE);
  return fits;
}
