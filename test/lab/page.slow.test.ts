import { execFile } from 'node:child_process';
import { expect, test } from 'vitest';
import { chooseSize } from '../../src/lab/page/choose-sizes.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

async function openLab(options = {}) {
  const page = await browser.open(options);
  const complaints = [];
  page.setDefaultTimeout(0);
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    // The socket is the development server's, for reloading; a built page has none.
    if (/Content.Security.Policy/.test(message.text()) && !message.text().includes('ws://'))
      complaints.push(message.text());
  });
  await page.goto(`${browser.url()}/lab.html`);
  async function set(name, size, views) {
    await page.selectOption(`#${name} select`, `${size}`);
    await page.fill(`#${name} input`, `${views}`);
  }
  async function statuses() {
    await page.waitForSelector('#run-all:enabled');
    return page.locator('output').allTextContents();
  }
  return { page, complaints, set, statuses };
}

test('a visitor on a phone runs all three and copies the speed table, within the security policy', async () => {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const { page, complaints, set, statuses } = await openLab({ viewport: { width: 360, height: 740 }, permissions });
  for (const name of ['errors', 'sart', 'speed']) await set(name, 32, 3);
  await page.click('#run-all');
  expect(await statuses()).toEqual(Array(3).fill(expect.stringMatching(/^Done in/)));
  expect(await page.locator('#errors .uplot canvas, #errors figure canvas').count()).toBe(6);
  expect(await page.locator('#sart canvas').count()).toBe(12);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.click('#copy');
  await page.waitForSelector('text=Copied.');
  const rows = (await page.evaluate(() => navigator.clipboard.readText())).split('\n');
  expect(rows[2]).toMatch(/\| 32³ +\| 3 +(\| [\d.]+ ms, [\d.]+ GB\/s +){4}\|$/);
  expect(rows[4]).toMatch(/GTX 1080.*2\.40 ms, 686 GB\/s/);

  await set('sart', 64, 1000);
  await page.click('#sart [name=run]');
  await page.waitForSelector('#sart output:has-text("projections")');
  await page.click('#sart [name=cancel]');
  expect((await statuses())[1]).toBe('Cancelled.');
  expect(await page.evaluate(() => gpu.alive())).toEqual({});
  expect(complaints).toEqual([]);
  await page.close();
});

test('without WebGL the error study runs on the CPU, and the others say why they cannot', async () => {
  const { page, complaints, set, statuses } = await openLab({ device: DEVICES.noWebgl });
  await set('errors', 32, 2);
  await page.click('#run-all');
  const said = [/^Done in/, /^SART needs WebGL2/, /^The speed table needs WebGL2/];
  expect(await statuses()).toEqual(said.map((pattern) => expect.stringMatching(pattern)));
  expect(await page.textContent('#errors .note')).toContain('on the CPU');
  expect(complaints).toEqual([]);
  await page.close();
});

test("sizes follow the device's speed and memory", () => {
  const sizes = (voxelsPerSecond, bytes) =>
    (['errors', 'sart', 'speed'] as const).map((name) => chooseSize(name, { device: '', voxelsPerSecond, bytes }));
  expect(sizes(1, 2 ** 30)).toEqual([32, 32, 32]);
  expect(sizes(4e7, 2 ** 30)).toEqual([64, 48, 64]);
  // The paper's GTX 970.
  expect(sizes(512 ** 3 / 4.97e-3, 2 ** 30)).toEqual([384, 256, 512]);
  expect(sizes(512 ** 3 / 4.97e-3, 2 ** 27)).toEqual([256, 128, 256]);
});

const paper = (...flags: string[]) =>
  new Promise<any>((resolve) => {
    execFile('npm', ['run', '--silent', 'paper', '--', ...flags], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

test('npm run paper prints only JSON, and refuses a bad flag', async () => {
  const { status, stdout } = await paper('--size', '8', '--json');
  const number = expect.any(Number);
  const timing = { ms: number, gbPerSecond: number };
  const errors = { dda: number, 'dda-2x2': number, 'gjp-spline': number, 'gjp-linear': number };
  const speed = { dda: timing, 'dda-2x2': timing, 'gjp-linear': timing, 'gjp-hardware': timing };
  expect({ status, ...JSON.parse(stdout) }).toEqual({ status: 0, errors, sart: { ...errors, ideal: number }, speed });
  expect(await paper('--only', 'all')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('--only must be'),
  });
});

test("the page measures the viewer's frames, within the security policy", async () => {
  const { page, complaints } = await openLab({ viewport: { width: 480, height: 400 } });
  // Frames are counted for three seconds, in which a busy machine may draw none. So the clock all but stops when half
  // a second has passed without a frame.
  await page.evaluate(() => {
    const now = performance.now.bind(performance);
    let [last, shown, limit] = [now(), now(), Infinity];
    performance.now = () => {
      const step = now() - last;
      last += step;
      return (shown += Math.max(Math.min(step, limit - shown), step / 1000));
    };
    addEventListener('drr-frame', () => (limit = performance.now() + 500));
  });
  await page.click('#viewer [name=run]');
  await page.waitForSelector('#viewer table');
  const [rate, , frame, full] = await page.locator('#viewer tbody tr:first-child td').allTextContents();
  expect(Number(rate)).toBeGreaterThan(0);
  expect(parseInt(frame)).toBeLessThanOrEqual(parseInt(full));
  expect([await page.locator('drr-viewer').count(), complaints]).toEqual([0, []]);
  await page.close();
});
