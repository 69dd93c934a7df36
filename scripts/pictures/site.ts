// Pictures of the site itself: whole screens, and the picture of each example without the controls around it.
import type { BrowserContextOptions, Page } from 'playwright-core';
import type { ExampleName } from '../../src/viewer/examples/examples.js';
import { launchChromium } from '../browser/launch.js';
import { serveSource } from '../browser/source-server.js';

const PATIENCE_MS = 200_000;
/** Outlines and slices follow the picture. */
const REST_MS = 3000;

/** What shows once an example is complete. */
const SIGNS: Record<ExampleName, string> = {
  angle: '.outlines',
  screw: '.handles',
  angiogram: '.bodies',
  alignment: '.verdict.trusted',
  'beams-eye-view': '.beam-lines',
};

const PICTURE_ONLY = `
  .viewer > :not(.body), .body > :not(.stage), .surface.second, .beam-caption { display: none !important }`;
const INSET_IN_CORNER = `
  .body > .context.context { display: grid !important; position: absolute; right: 0; bottom: 4px; width: 120px; height: 120px }
  .context > .slice { display: none }`;

/** Runs in the page. `restingSince` is when the last full picture came, unless work has begun since. */
function noteRest(): void {
  const note = (restingSince: number) => (): unknown =>
    Object.assign(window, { restingSince: restingSince || performance.now() });
  for (const type of ['drr-frame', 'drr-progress']) addEventListener(type, note(Infinity));
  addEventListener('drr-render', note(0));
}

async function untilAtRest(page: Page, example?: ExampleName): Promise<void> {
  if (example) await page.locator(SIGNS[example]).first().waitFor({ state: 'attached' });
  await page.waitForFunction(`performance.now() > window.restingSince + ${REST_MS}`, null, { polling: 250 });
}

async function withSite(
  options: BrowserContextOptions,
  work: (page: Page, url: string) => Promise<void>,
): Promise<void> {
  const server = await serveSource();
  const browser = await launchChromium('swiftshader', ['--disable-gpu-compositing', '--disable-lcd-text']);
  try {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(PATIENCE_MS);
    await page.addInitScript(noteRest);
    await work(page, `${server.url}/index.html`);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

export const takeScreenshots = (): Promise<void> =>
  withSite({ viewport: { width: 1280, height: 800 } }, async (page, url) => {
    await page.goto(url);
    await untilAtRest(page);
    await page.screenshot({ path: 'docs/images/viewer.png' });
    await page.goto(`${url}?example=screw`);
    await untilAtRest(page, 'screw');
    await page.screenshot({ path: 'docs/images/scene-viewer.png' });
  });

export const takeThumbnails = (): Promise<void> =>
  withSite({ viewport: { width: 400, height: 400 }, deviceScaleFactor: 1.5 }, async (page, url) => {
    for (const example of Object.keys(SIGNS) as ExampleName[]) {
      await page.goto(`${url}?example=${example}`);
      await page.evaluate(
        (css) => {
          const viewer = document.querySelector('drr-viewer')!;
          viewer.setAttribute('controls', 'inset bodies xrays beams');
          viewer.shadowRoot!.append(Object.assign(document.createElement('style'), { textContent: css }));
        },
        PICTURE_ONLY + (example === 'angle' ? INSET_IN_CORNER : ''),
      );
      await untilAtRest(page, example);
      await page.screenshot({ path: `docs/images/${example}.jpg`, quality: 88 });
    }
  });
