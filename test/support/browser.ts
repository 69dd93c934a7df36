import { afterAll, beforeAll, inject } from 'vitest';
import { imitate, type Faults } from './devices.js';

declare global {
  /** In the page: imports a module by its path from the project's root, such as '/src/index.ts'. */
  function load(path: string): Promise<any>;
}

/** Set with the GL environment variable. Only files named *.gl.test.ts are meant to run on all four. */
export const STACK = (process.env.GL ?? 'swiftshader') as 'swiftshader' | 'mesa' | 'firefox' | 'webkit';
const IS_CHROMIUM = STACK === 'swiftshader' || STACK === 'mesa';

/** How long one step may take on a busy machine. The drivers' own 30 s can be too short to load a page's modules. */
export const PATIENCE_MS = 150_000;

// Each driver takes up to a second to import, and so does Vite.
async function launch() {
  if (STACK === 'firefox') return (await import('../../scripts/browser/firefox.js')).launchFirefox();
  if (STACK === 'webkit') return (await import('../../scripts/browser/webkit.js')).launchWebKit();
  const { launchChromium } = await import('../../scripts/browser/launch.js');
  if (STACK === 'mesa') return launchChromium('mesa');
  if (STACK !== 'swiftshader') throw new Error(`GL must be swiftshader, mesa, firefox or webkit, not ${STACK}.`);
  // WebGL runs on SwiftShader either way; composing the page there too would only cost time.
  return launchChromium('swiftshader', ['--disable-gpu-compositing'], { prefersShell: true });
}

/** The run's shared server, unless the test has files of its own to serve. */
async function serve(files: Record<string, string>) {
  const url = inject('sourceUrl');
  if (url && !Object.keys(files).length) return { url, close: () => undefined };
  return (await import('../../scripts/browser/source-server.js')).serveSource(files);
}

/**
 * Starts a browser for this test file, on a server of the source. `open` gives a new page: Playwright's on Chromium, and
 * elsewhere a `PortablePage`. Its `gpu` global is described in devices.ts.
 */
export function useBrowser(files: Record<string, string> = {}) {
  let server, browser, idlePage;
  beforeAll(async () => {
    server = await serve(files);
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  async function newPage(options?) {
    const page = await browser.newPage(options);
    // WebKit's page has a longer limit of its own.
    page.setDefaultTimeout?.(PATIENCE_MS);
    return page;
  }

  function takePage() {
    const page = idlePage ?? newPage();
    idlePage = undefined;
    return page;
  }

  /** `options` are those of Playwright's `newPage`, such as `viewport` and `hasTouch`. */
  async function open({ path = '/blank', device = {} as Faults, ...options }: any = {}) {
    const page = await (IS_CHROMIUM ? newPage(options) : takePage());
    if (IS_CHROMIUM) await page.addInitScript(imitate, device);
    await page.goto(server.url + path);
    if (!IS_CHROMIUM) await page.evaluate(imitate, device);
    return page;
  }

  /** Runs `work` in a new document and gives its result, which must be plain JSON. The tab and its caches are reused. */
  async function run(work: (input: any) => unknown, input?: unknown, device: Faults = {}) {
    const page = await takePage();
    try {
      await page.goto(`${server.url}/blank`);
      await page.evaluate(imitate, device);
      const result = await page.evaluate(work, input);
      idlePage = page;
      return result;
    } catch (error) {
      await page.close();
      throw error;
    }
  }

  return { open, run, url: () => server.url };
}
