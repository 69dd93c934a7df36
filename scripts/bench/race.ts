import type { Page } from 'playwright-core';
import { median } from './median.js';
import type { Prepared } from './page/race.js';
import { ANGLES, type SceneName } from './scenes.js';

declare const load: (path: string) => Promise<Record<string, (...args: unknown[]) => unknown>>;

/** Calls an export of a module of scripts/bench/page in the page. */
export const inPage = <T>(page: Page, module: string, name: string, ...args: unknown[]): Promise<T> =>
  page.evaluate(async (call) => (await load(`/scripts/bench/page/${call.module}.ts`))[call.name](...call.args) as T, {
    module,
    name,
    args,
  });

export interface Race extends Prepared {
  /** For each contender: the mean over the angles of its median over the rounds. */
  ms: Record<string, number>;
}

/** A compiler goes by the work done, so a quick contender needs more runs to be as warm as a slow one. */
const WARM_UP_MS = 500;

/** Warms each contender up, then lets them take turns, so that a drift in the machine's speed falls on all alike. */
export async function race(
  page: Page,
  scene: SceneName,
  urls: string[],
  rounds: number,
  outside: Record<string, (degrees: number) => number>,
): Promise<Race> {
  const prepared = await inPage<Prepared>(page, 'race', 'prepare', scene, urls);
  const names = [...prepared.names, ...Object.keys(outside)];
  const time = async (name: string, degrees: number): Promise<number> =>
    outside[name]?.(degrees) ?? inPage<number>(page, 'race', 'time', name, degrees);

  for (const name of names) for (let spent = 0; spent < WARM_UP_MS;) spent += await time(name, ANGLES[1]);
  const times = names.map(() => ANGLES.map((): number[] => []));
  for (let round = 0; round < rounds; round++) {
    for (const [a, degrees] of ANGLES.entries()) {
      for (const [n, name] of names.entries()) times[n][a].push(await time(name, degrees));
    }
  }
  const means = times.map((byAngle) => byAngle.map(median).reduce((a, b) => a + b) / ANGLES.length);
  return { ...prepared, ms: Object.fromEntries(names.map((name, n) => [name, means[n]])) };
}
