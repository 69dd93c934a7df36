// How fluid a drag is, and how soon the first picture comes, as a user meets them.
import type { Page } from 'playwright-core';
import type { Labels } from '../../src/volume/labels/labels.js';
import { median } from './median.js';
import { PIXELS } from './scenes.js';

const SIDE = 700;
const START_UP_MS = 3000;
/** The first drag lets the viewer build its coarse volumes and find the device's pace; the second is timed. */
const [WARM_UP_MS, TIMED_MS] = [2000, 4000];
/** One report of the mouse for each frame of a 60 Hz screen. */
const MOVE_MS = 16;
const [OUTLINES, OUTLINE_ROUNDS] = [10, 3];

interface Probe {
  load(path: string): Promise<unknown>;
  drawn: { time: number; pixels: number }[];
  stallMs: number;
}

export interface ViewerFigures {
  firstPictureMs: number;
  fullPictureMs: number;
  framesPerSecond: number;
  /** In the median frame of a drag. */
  pixels: number;
  stallMs: number;
}

/** Gives the milliseconds from setting `src` to the first frame, and to the full picture. */
async function open({ src, side }: { src: string | string[]; side: number }): Promise<number[]> {
  const probe = globalThis as unknown as Probe;
  const viewer = document.createElement('drr-viewer');
  Object.assign(viewer.style, { position: 'fixed', left: 0, top: 0, width: `${side}px`, height: `${side}px` });
  document.body.append(viewer);
  Object.assign(probe, { drawn: [], stallMs: 0 });
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) probe.stallMs = Math.max(probe.stallMs, duration);
  }).observe({ type: 'longtask' });
  viewer.addEventListener('drr-frame', ({ detail: { width, height } }) => {
    probe.drawn.push({ time: performance.now(), pixels: width * height });
  });
  const started = performance.now();
  viewer.src = src;
  await new Promise((resolve, reject) => {
    viewer.addEventListener('drr-render', resolve);
    viewer.addEventListener('drr-error', ({ detail }) => reject(detail));
  });
  return [probe.drawn[0].time - started, performance.now() - started];
}

/** Swings the mouse about the picture's middle, without waiting for the page. */
async function drag(page: Page, ms: number): Promise<{ framesPerSecond: number; pixels: number }> {
  const middle = SIDE / 2 - 50;
  const now = (): Promise<number> => page.evaluate(() => performance.now());
  // Playwright's own move runs scripts in the page while a button is down, which would be timed with the viewer.
  const session = await page.context().newCDPSession(page);
  const move = (x: number, y: number): Promise<unknown> =>
    session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x, y, button: 'left', buttons: 1 });
  await page.mouse.move(middle, middle);
  await page.mouse.down();
  const from = await now();
  const moves: Promise<unknown>[] = [];
  for (let elapsed = 0, started = Date.now(); elapsed < ms; elapsed = Date.now() - started) {
    const phase = (2 * Math.PI * elapsed) / TIMED_MS;
    moves.push(move(middle + 260 * Math.sin(phase), middle + 60 * Math.sin(2 * phase)));
    await new Promise((resume) => setTimeout(resume, MOVE_MS));
  }
  await Promise.all(moves);
  const to = await now();
  await page.mouse.up();
  await session.detach();
  const drawn = await page.evaluate(() => (globalThis as unknown as Probe).drawn);
  const sizes = drawn.filter(({ time }) => time > from && time <= to).map(({ pixels }) => pixels);
  return { framesPerSecond: (1000 * sizes.length) / (to - from), pixels: median(sizes) };
}

/** Loads the built element into a page at the source server's /blank, and lets the browser finish starting. */
export async function prepareViewer(page: Page, hasWebgl: boolean): Promise<void> {
  await page.setViewportSize({ width: SIDE, height: SIDE });
  await page.evaluate(async (hasWebgl) => {
    const { getContext } = HTMLCanvasElement.prototype;
    if (!hasWebgl) {
      HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, kind: string, options: unknown) {
        return kind === 'webgl2' ? null : Reflect.apply(getContext, this, [kind, options]);
      } as typeof getContext;
    }
    await (globalThis as unknown as Probe).load('/files/dist/element.js');
  }, hasWebgl);
  await page.waitForTimeout(START_UP_MS);
}

/** Without `src`, the scan is the synthetic chest. */
export async function benchDrag(page: Page, src: string | string[] = 'builtin:chest'): Promise<ViewerFigures> {
  const [firstPictureMs, fullPictureMs] = await page.evaluate(open, { src, side: SIDE });
  await drag(page, WARM_UP_MS);
  const inDrag = await drag(page, TIMED_MS);
  const stallMs = await page.evaluate(() => (globalThis as unknown as Probe).stallMs);
  return { firstPictureMs, fullPictureMs, ...inDrag, stallMs };
}

export interface OutlineFigures {
  /** A drag's frame with ten outlines over one with none. */
  time: number;
  /** The same for its pixels, since the viewer keeps its rate by shrinking frames. */
  pixels: number;
}

/** Drags the open viewer in turn with and without outlines of its ten largest structures, if it has so many. */
export async function benchOutlines(page: Page): Promise<OutlineFigures | undefined> {
  const ids = await page.evaluate(() => {
    const { structures = [] } = (document.querySelector('drr-viewer')!.labels ?? {}) as Partial<Labels>;
    return structures.toSorted((a, b) => b.voxels - a.voxels).map(({ id }) => id);
  });
  if (ids.length < OUTLINES) return undefined;
  async function dragWith(outlined: number[]): ReturnType<typeof drag> {
    await page.evaluate((outlined) => {
      document.querySelector('drr-viewer')!.structures = outlined.map((id) => ({ id, outline: true }));
    }, outlined);
    if (outlined.length) await page.locator('.outlines').waitFor({ timeout: 0 });
    return drag(page, TIMED_MS);
  }
  const rounds: OutlineFigures[] = [];
  for (let round = 0; round < OUTLINE_ROUNDS; round++) {
    const [plain, outlined] = [await dragWith([]), await dragWith(ids.slice(0, OUTLINES))];
    rounds.push({ time: plain.framesPerSecond / outlined.framesPerSecond, pixels: outlined.pixels / plain.pixels });
  }
  return { time: median(rounds.map(({ time }) => time)), pixels: median(rounds.map(({ pixels }) => pixels)) };
}

/** The milliseconds that a bare `project()` takes for the viewer's scan, without its table. */
export async function timeProjection(page: Page): Promise<number> {
  const times = await page.evaluate(async (size) => {
    const library = await (globalThis as unknown as Probe).load('/files/dist/skiagram.js');
    const { createProjector, fitView, removeTable } = library as typeof import('../../src/index.js');
    const volume = await removeTable(document.querySelector('drr-viewer')!.volume!);
    const projector = await createProjector(volume);
    const all = [];
    for (let primary = 0; primary < 90; primary += 8) {
      const start = performance.now();
      await projector.project(fitView(volume, { primary, width: size, height: size }));
      all.push(performance.now() - start);
    }
    return all;
  }, PIXELS);
  return median(times);
}
