// Runs in the page: one viewer, what it has told, and what it shows. The tests reach it as the global `kit`.
import '../../src/element.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { body } from './scans.js';

const TYPES = ['progress', 'load', 'change', 'bodies', 'labels', 'frame', 'render', 'error'].map(
  (name) => `drr-${name}`,
);
const next = (target, type) => new Promise<any>((resolve) => target.addEventListener(type, resolve, { once: true }));
const { setTimeout, clearTimeout } = globalThis;
const heldTimers = new Map<unknown, () => void>();

export const kit = {
  viewer: undefined as any,
  events: [] as { type: string; detail: any }[],
  /** The last hint that was shown. It fades on a timer, which a busy machine's test could miss. */
  hint: '',
  volume: createVolume(body()),
  next,
  told: (type) => kit.events.filter((event) => event.type === type).map(({ detail }) => detail),
  last: () => kit.told('drr-render').at(-1),

  /** Puts a new viewer in the place of the last, with the body unless `properties` says otherwise. */
  async mount({ width = 560, height = 400, ...properties }: any = {}) {
    document.body.replaceChildren();
    document.body.style.cssText = 'margin: 0';
    [kit.events, kit.hint] = [[], ''];
    kit.viewer = document.createElement('drr-viewer');
    kit.viewer.style.cssText = `width: ${width}px; height: ${height}px`;
    document.body.append(Object.assign(kit.viewer, 'src' in properties ? {} : { volume: kit.volume }, properties));
    const root = kit.viewer.shadowRoot;
    const keepHint = () => (kit.hint = root.querySelector('.hint')?.textContent ?? kit.hint);
    new MutationObserver(keepHint).observe(root, { childList: true, subtree: true });
    if (properties.src !== null) await kit.settled();
  },

  /**
   * Resolves once nothing is loading, and the full picture of the present geometry is the last thing that the viewer
   * told. So it never does after a change that needs no new picture, such as a landmark or an outline alone.
   */
  async settled() {
    const isDone = () =>
      kit.events.findLast(({ type }) => type !== 'drr-error')?.type === 'drr-render' &&
      JSON.stringify(kit.last().geometry) === JSON.stringify(kit.viewer.geometry) &&
      kit.viewer.shadowRoot.querySelector('.message.progress').hidden;
    // A resize is seen only in the course of a frame, and a picture can cause one by adding a line to the footer.
    for (let framesAtRest = 0; framesAtRest < 2;) {
      await new Promise(requestAnimationFrame);
      framesAtRest = isDone() ? framesAtRest + 1 : 0;
    }
  },

  /** From now on, a timer of `leastMs` or longer runs only at `runHeldTimers`, however slow the machine is. */
  holdTimers(leastMs) {
    globalThis.setTimeout = ((run, ms, ...args) => {
      if (!(ms >= leastMs)) return setTimeout(run, ms, ...args);
      // It only gives a number that no other timer has.
      const id = setTimeout(() => undefined);
      heldTimers.set(id, () => run(...args));
      return id;
    }) as any;
    globalThis.clearTimeout = (id) => void (heldTimers.delete(id) || clearTimeout(id));
  },

  runHeldTimers() {
    for (const [id, run] of [...heldTimers]) if (heldTimers.delete(id)) run();
  },

  canvas: () => kit.viewer.shadowRoot.querySelector('.picture'),
  pixels: (canvas = kit.canvas()) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data,

  /** Where a point's shadow is, in the page's CSS pixels. */
  onScreen(point) {
    const { geometry } = kit.viewer;
    const { left, top, width, height } = kit.canvas().getBoundingClientRect();
    const [column, row] = projectPoint(geometry, point);
    return [left + ((column + 0.5) * width) / geometry.width, top + ((row + 0.5) * height) / geometry.height];
  },

  /** The integral and the colour of the last full picture at a point's shadow. */
  at(point) {
    const { geometry, projection } = kit.last();
    const [column, row] = projectPoint(geometry, point).map(Math.round);
    const i = row * geometry.width + column;
    return { mm: projection.data[i], rgb: [...kit.pixels().subarray(4 * i, 4 * i + 3)] };
  },

  /** The middle of the thickest part of the picture, which is the bead, in the page's CSS pixels. */
  beadOnScreen() {
    const { data, width, height } = kit.last().projection;
    const peak = data.reduce((a, b) => Math.max(a, b));
    const inside = [...data.keys()].filter((i) => data[i] > peak - 8);
    const mean = (of) => inside.reduce((sum, i) => sum + of(i) + 0.5, 0) / inside.length;
    const rect = kit.canvas().getBoundingClientRect();
    return [
      rect.left + (mean((i) => i % width) * rect.width) / width,
      rect.top + (mean((i) => Math.floor(i / width)) * rect.height) / height,
    ];
  },

  drop(files) {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of files)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    kit.viewer.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  },
};

for (const type of TYPES) document.addEventListener(type, ({ detail }: any) => kit.events.push({ type, detail }));
Object.assign(globalThis, { kit });
