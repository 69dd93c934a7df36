// Runs in the page, beside the viewer tests' `kit`: what Playwright's locators and downloads do, for any browser.
import { projectReference } from '../../src/projector/reference.js';
import { kit } from '../viewer/in-page.js';

const all = (selector) => [...kit.viewer.shadowRoot.querySelectorAll(selector)];
const saved: { name: string; url: string }[] = [];

// WebDriver has no way to a download, so the link is kept instead of followed.
HTMLAnchorElement.prototype.click = function () {
  saved.push({ name: this.download, url: this.href });
};

export const probe = {
  errors: [] as string[],
  text: (selector) =>
    all(selector)
      .map((node) => node.value ?? node.textContent)
      .join(' '),

  /** The middle of the control with this name, once a click there would reach it. */
  placeOf(name) {
    for (const control of all('button, input')) {
      if ((control.getAttribute('aria-label') ?? control.textContent) !== name) continue;
      const { x, y, width, height } = control.getBoundingClientRect();
      const middle = [x + width / 2, y + height / 2];
      if (control.contains(kit.viewer.shadowRoot.elementFromPoint(...middle))) return middle;
    }
    return null;
  },

  async takeSaved() {
    const { name, url } = saved.shift() ?? {};
    return url ? { name, bytes: [...new Uint8Array(await (await fetch(url)).arrayBuffer())] } : null;
  },

  /** How far the integrals are from the float64 reference, over its peak, and the screen from a radiograph on the CPU. */
  async differences() {
    const { createProjector, radiograph } = await load('/src/index.ts');
    const { geometry, look } = kit.viewer;
    const worst = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
    const expected = projectReference(kit.volume, geometry).data;
    const projector = await createProjector(kit.volume, { backend: 'cpu' });
    const { rgba } = await radiograph(projector, geometry, look);
    projector.dispose();
    return {
      integrals: worst(expected, kit.last().projection.data) / expected.reduce((a, b) => Math.max(a, b)),
      greys: worst(rgba, kit.pixels()),
    };
  },
};

addEventListener('error', ({ message }) => probe.errors.push(message));
addEventListener('unhandledrejection', ({ reason }) => /WebSocket/.test(reason) || probe.errors.push(`${reason}`));
document.addEventListener('drr-error', ({ detail }: any) => probe.errors.push(detail.message));
Object.assign(globalThis, { probe });
