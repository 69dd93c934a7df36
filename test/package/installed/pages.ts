import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../../scripts/browser/launch.js';
import { expectPhantom, expectProbe, GEOMETRY } from './apps.js';

/** Runs in the page. `rendered(width)` waits for a full picture, of that width if one is given. */
function listen() {
  const pictures: any[] = [];
  let wake = () => {};
  let failure;
  addEventListener('drr-render', ({ detail }: any) => (pictures.push(detail), wake()));
  addEventListener('drr-error', ({ detail }: any) => ((failure = detail), wake()));
  globalThis.rendered = async (width) => {
    for (;;) {
      if (failure) throw failure;
      const found = pictures.findLast(({ geometry }) => !width || geometry.width === width);
      if (found) return found;
      await new Promise<void>((woken) => (wake = woken));
    }
  };
}

/** Starts a browser for this test file, and gives the function that opens a page in it. */
export function usePages() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium('swiftshader')));
  afterAll(() => browser?.close());

  return async function open(url: string, viewport = { width: 480, height: 400 }) {
    const context = await browser.newContext({ viewport });
    context.setDefaultTimeout(120_000);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const [requests, errors]: string[][] = [[], []];
    context.on('request', (request) => requests.push(request.url()));
    context.on('response', (response) => response.status() >= 400 && errors.push(response.url()));
    page.on('console', (message) => {
      // The browser asks for this icon by itself, and the examples have none.
      if (message.type() === 'error' && !message.location().url.endsWith('/favicon.ico')) errors.push(message.text());
    });
    const crashed = new Promise((_, fail) =>
      page.on('pageerror', (error) => (errors.push(error.message), fail(error))),
    );
    crashed.catch(() => undefined);
    await page.addInitScript(listen);
    await page.goto(url);
    const evaluate = (work, input?) => Promise.race([page.evaluate(work, input), crashed]);

    /** The element draws the scan, with the right numbers, and its settings open. */
    async function expectViewer() {
      const integrals = await evaluate(async (geometry) => {
        await globalThis.rendered();
        Object.assign(document.querySelector('drr-viewer')!, { keepTable: true, geometry });
        return [...(await globalThis.rendered(geometry.width)).projection.data];
      }, GEOMETRY);
      expectPhantom(integrals);
      await page.getByRole('button', { name: 'Settings' }).first().click();
      await page.locator('.lil-gui').first().waitFor();
    }

    async function expectLibrary(scan = 'ct.zip') {
      const backends = ['webgl2', 'cpu'];
      const found = await evaluate((input) => globalThis.probe(input), { scan, geometry: GEOMETRY, backends });
      expectProbe(found, backends);
      expect(errors).toEqual([]);
      return found;
    }

    return { page, evaluate, requests, errors, expectViewer, expectLibrary };
  };
}
