import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { dicomSeries } from '../viewer/scans.js';

const browser = useBrowser();
const serve = (page, name, bytes) =>
  page.context().route(`**/scans/${name}`, (route) => route.fulfill({ body: Buffer.from(bytes) }));

test('index.html opens on the synthetic chest, offers the phantom and the lab, and takes ?src=', async () => {
  const page = await browser.open({ viewport: { width: 400, height: 400 } });
  await page.addInitScript(() =>
    addEventListener('drr-render', ({ target }: any) => (target.dataset.shows = target.volume.dims.join())),
  );
  await page.goto(`${browser.url()}/index.html`);
  await page.locator('[data-shows]').waitFor();
  expect(await page.locator('.title').innerText()).toMatch(/Chest\s+Synthetic/);
  expect(await page.getByRole('link', { name: 'Lab' }).evaluate((link) => link.href)).toBe(`${browser.url()}/lab.html`);
  await page.getByRole('button', { name: 'Open' }).click();
  await page.getByRole('menuitem', { name: 'Shepp-Logan phantom' }).click();
  await page.locator('[data-shows="256,256,256"]').waitFor();

  const slices = dicomSeries(1, 'Three slices', 3);
  for (const { name, bytes } of slices) await serve(page, name, bytes);
  await page.goto(`${browser.url()}/index.html?${slices.map(({ name }) => `src=scans/${name}`).join('&')}`);
  await page.locator('[data-shows="48,40,3"]').waitFor();
  expect(await page.locator('.title').innerText()).toBe('Three slices');
  await page.close();
});
