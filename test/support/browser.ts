import { afterAll, beforeAll, inject } from 'vitest';
import { launchChromium, launchFirefox, type Stack } from '../../scripts/browser/launch.js';
import { serveSource } from '../../scripts/browser/source-server.js';
import { imitate, type Faults } from './devices.js';

declare global {
  /** In the page: imports a module by its path from the project's root, such as '/src/index.ts'. */
  function load(path: string): Promise<any>;
}

/** Set with the GL environment variable. Only files named *.gl.test.ts are meant to run on Firefox too. */
export const STACK = (process.env.GL ?? 'swiftshader') as Stack;

function launch() {
  if (STACK === 'firefox') return launchFirefox();
  if (STACK === 'mesa') return launchChromium('mesa');
  // npm's Chromium has no browser window around a page, and opens one in a third of the time. WebGL runs on
  // SwiftShader either way; composing the page there too would only cost time.
  return launchChromium('swiftshader', ['--disable-gpu-compositing'], { prefersNpm: true });
}

/** The run's shared server, unless the test has files of its own to serve. */
function serve(files: Record<string, string>) {
  const url = inject('sourceUrl');
  return url && !Object.keys(files).length ? { url, close: () => undefined } : serveSource(files);
}

/**
 * Starts a browser for this test file, on a server of the source. `open` gives a new page: Playwright's, or on Firefox
 * Puppeteer's, whose `evaluate` and `close` are the same. Its `gpu` global is described in devices.ts.
 */
export function useBrowser(files: Record<string, string> = {}) {
  let server, browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([serve(files), launch()]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  /** `options` are those of Playwright's `newPage`, such as `viewport` and `hasTouch`. */
  async function open({ path = '/blank', device = {} as Faults, ...options }: any = {}) {
    const page = await (STACK === 'firefox' ? browser.newPage() : browser.newPage(options));
    if (STACK !== 'firefox') await page.addInitScript(imitate, device);
    await page.goto(server.url + path);
    if (STACK === 'firefox') await page.evaluate(imitate, device);
    return page;
  }

  /** Runs `work` in a page of its own and gives its result, which must be plain JSON. */
  async function run(work: (input: any) => unknown, input?: unknown, device: Faults = {}) {
    const page = await open({ device });
    try {
      return await page.evaluate(work, input);
    } finally {
      await page.close();
    }
  }

  return { open, run, url: () => server.url };
}
