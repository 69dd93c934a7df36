// How fluid a drag is, and how soon the first picture comes, as a user meets them.
import type { Page } from 'playwright-core';

const SIDE = 700;
/** The first drag lets the viewer build its coarse volumes and find the device's pace; the second is timed. */
const [WARM_UP_MS, TIMED_MS] = [2000, 4000];
/** One report of the mouse for each frame of a 60 Hz screen. */
const MOVE_MS = 16;

interface Probe {
  load(path: string): Promise<unknown>;
  frameTimes: number[];
}

/** Gives the milliseconds from setting `src` to the first frame, once the full picture is there. */
async function open({ src, side }: { src: string | string[]; side: number }): Promise<number> {
  const probe = globalThis as unknown as Probe;
  await probe.load('/src/element.ts');
  const viewer = document.createElement('drr-viewer');
  Object.assign(viewer.style, { position: 'fixed', left: 0, top: 0, width: `${side}px`, height: `${side}px` });
  document.body.append(viewer);
  probe.frameTimes = [];
  viewer.addEventListener('drr-frame', () => probe.frameTimes.push(performance.now()));
  const started = performance.now();
  viewer.src = src;
  await new Promise((resolve, reject) => {
    viewer.addEventListener('drr-render', resolve);
    viewer.addEventListener('drr-error', ({ detail }) => reject(detail));
  });
  return probe.frameTimes[0] - started;
}

/** Swings the mouse about the picture's middle, without waiting for the page. Gives the frames a second. */
async function drag(page: Page, ms: number): Promise<number> {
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
  const times = await page.evaluate(() => (globalThis as unknown as Probe).frameTimes);
  return (1000 * times.filter((time) => time > from && time <= to).length) / (to - from);
}

/** `page` is open at the source server's /blank. Without `src`, the scan is the synthetic chest. */
export async function benchDrag(
  page: Page,
  src: string | string[] = 'builtin:chest',
): Promise<{ framesPerSecond: number; firstPictureMs: number }> {
  await page.setViewportSize({ width: SIDE, height: SIDE });
  const firstPictureMs = await page.evaluate(open, { src, side: SIDE });
  await drag(page, WARM_UP_MS);
  const framesPerSecond = await drag(page, TIMED_MS);
  await page.evaluate(() => document.querySelector('drr-viewer')!.remove());
  return { framesPerSecond, firstPictureMs };
}
