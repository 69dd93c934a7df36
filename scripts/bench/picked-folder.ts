import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../browser/launch.js';

declare const load: (path: string) => Promise<unknown>;

export interface PickedFolder {
  /** That of the source server. */
  url: string;
  folder: string;
  /** A module that is fetched first, so that its time does not count. */
  preload: string;
  /** How long the page rests before the folder is picked. */
  restMs?: number;
}

/** Runs `work` in a browser of its own, on a page whose one `input` holds the folder's files. */
export async function withPickedFolder<T>(
  { url, folder, preload, restMs = 0 }: PickedFolder,
  work: (page: Page, browser: Browser) => Promise<T>,
): Promise<T> {
  const browser = await launchChromium('swiftshader');
  try {
    const page = await browser.newPage();
    await page.goto(`${url}/blank`);
    await page.evaluate(async (path) => {
      document.body.append(Object.assign(document.createElement('input'), { type: 'file', webkitdirectory: true }));
      await load(path);
    }, preload);
    await page.waitForTimeout(restMs);
    await page.setInputFiles('input', folder, { timeout: 0 });
    return await work(page, browser);
  } finally {
    await browser.close();
  }
}
