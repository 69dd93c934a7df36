// The order of the work: search, refine from coarse to fine, try the rivals, and search widely if that has failed.
import { bestDistinct, type Problem } from './problem.js';
import { refine, type Fit } from './refine.js';
import { rivalsOf } from './rivals.js';
import { search, type SearchRange } from './search.js';
import type { RegisterProgress } from './types.js';
import { isGoodMatch } from './verdict.js';

interface Attempt extends SearchRange {
  stage: string;
  /** How many poses are refined on each level. */
  counts: number[];
}

const NEAR: Attempt = { stage: 'Aligning', degrees: 27, spacing: 16, reach: 10, counts: [10, 4, 3] };
const WIDE: Attempt = { stage: 'Searching widely', degrees: 66, spacing: 18, reach: 32, counts: [40, 10, 3] };
/** A pose goes on to the next level with this share of the best score. */
const SURVIVAL = [0.5, 0.75];

type Report = (progress: RegisterProgress) => void;

async function attempt(
  problem: Problem,
  start: number[],
  { stage, counts, ...range }: Attempt,
  report: Report,
): Promise<Fit[]> {
  let shown = start;
  const PARTS = 5;
  const tell = (part: number, share: number): void => report({ stage, fraction: (part + share) / PARTS, pose: shown });
  const climb = (part: number, depth: number, poses: number[][]): Promise<Fit[]> =>
    refine(problem, depth, poses, (best, share) => {
      // The rivals are mostly worse than what is shown.
      if (part !== 3) shown = best.pose;
      tell(part, share);
    });
  const pixelMm = (depth: number): number => problem.levels[depth][0].pixelMm;
  function survivors(fits: Fit[], depth: number): Fit[] {
    const best = bestDistinct(problem, fits, counts[depth + 1], pixelMm(depth) / 2);
    return best.filter(({ score }) => score >= SURVIVAL[depth] * best[0].score);
  }
  const posesOf = (all: { pose: number[] }[]): number[][] => all.map(({ pose }) => pose);

  const starts = bestDistinct(
    problem,
    await search(problem, start, range, (share) => tell(0, share)),
    counts[0],
    pixelMm(0),
  );
  const coarse = await climb(1, 0, [start, ...posesOf(starts)]);
  const middle = await climb(2, 1, posesOf(survivors(coarse, 0)));
  const rivals = await climb(3, 1, rivalsOf(problem, survivors(middle, 1)[0]));
  return climb(4, 2, posesOf(survivors([...middle, ...rivals], 1)));
}

const byScore = (fits: Fit[]): Fit[] => fits.sort((a, b) => b.score - a.score);

/** Every pose that reached the finest level, the best first. */
export async function solve(problem: Problem, start: number[], report: Report): Promise<Fit[]> {
  const near = byScore(await attempt(problem, start, NEAR, report));
  return isGoodMatch(near[0]) ? near : byScore([...near, ...(await attempt(problem, start, WIDE, report))]);
}
