// The viewer's frames a second and frame size, on whatever device opens the page.
import { DrrViewer } from '../../viewer/drr-viewer.js';

/** The first second lets the viewer find the device's pace. */
const [WARM_UP_MS, TIMED_MS] = [1000, 3000];
const DEGREES_PER_MS = 0.03;

const nextRender = (viewer: DrrViewer): Promise<unknown> =>
  new Promise((resolve) => viewer.addEventListener('drr-render', resolve, { once: true }));

/** Calls `change` on every animation frame. Gives the rates of the screen and of the viewer, and the median frame. */
async function timeMotion(viewer: DrrViewer, change: (ms: number) => void): Promise<string[]> {
  const start = performance.now();
  const elapsed = (): number => performance.now() - start;
  const frames: { width: number; height: number }[] = [];
  const listening = new AbortController();
  viewer.addEventListener('drr-frame', ({ detail }) => elapsed() > WARM_UP_MS && frames.push(detail), listening);
  let refreshes = 0;
  while (elapsed() < WARM_UP_MS + TIMED_MS) {
    change(elapsed());
    await new Promise(requestAnimationFrame);
    if (elapsed() > WARM_UP_MS) refreshes++;
  }
  listening.abort();
  const rate = (count: number): string => ((1000 * count) / (elapsed() - WARM_UP_MS)).toFixed(0);
  const median = frames.sort((a, b) => a.width - b.width)[frames.length >> 1];
  const row = [rate(frames.length), rate(refreshes), median ? `${median.width} × ${median.height}` : 'none'];
  await nextRender(viewer);
  return row;
}

async function timeViewer(viewer: DrrViewer): Promise<string[][]> {
  await nextRender(viewer);
  const orbit = await timeMotion(viewer, (ms) => (viewer.view = { primary: ms * DEGREES_PER_MS }));
  const window = await timeMotion(viewer, (ms) => (viewer.look = { windowShift: 0.2 * Math.sin(ms / 500) }));
  const { width, height } = viewer.geometry!;
  const full = `${width} × ${height}`;
  return [
    ['', 'frames a second', "the page's refreshes a second", 'frame', 'full size'],
    ['orbit', ...orbit, full],
    ['window', ...window, full],
  ];
}

/** Rows of text, a heading first. Rejects with the viewer's first error, after which no picture may come. */
export async function measureViewer(): Promise<string[][]> {
  if (!customElements.get('drr-viewer')) customElements.define('drr-viewer', DrrViewer);
  const viewer = new DrrViewer();
  Object.assign(viewer.style, { position: 'fixed', inset: '0', width: '100%', height: '100%', zIndex: '1' });
  document.body.append(Object.assign(viewer, { src: 'builtin:chest' }));
  try {
    return await new Promise((resolve, reject) => {
      viewer.addEventListener('drr-error', ({ detail }) => reject(detail));
      timeViewer(viewer).then(resolve, reject);
    });
  } finally {
    viewer.remove();
  }
}
