import { beforeAll, describe, expect, test } from 'vitest';
import { METHODS } from '../../src/projector/types.js';
import { useBrowser } from '../support/browser.js';
import { CHECKS, TWIN_CHECKS } from './checks.js';

const browser = useBrowser();
let page;

beforeAll(async () => {
  page = await browser.open();
  // Keeps the compiled programs from one check to the next.
  await page.evaluate(async () => void (await load('/src/gl/shared.ts')).leaseGpu());
});

describe.each(METHODS)('%s', (method) => {
  test.each(Object.keys({ ...CHECKS, ...TWIN_CHECKS }))('%s', async (name) => {
    const { error, limit, draws } = await page.evaluate(
      async (check) => {
        gpu.draws = 0;
        return { ...(await (await load('/test/projector/checks.ts')).runCheck(check)), draws: gpu.draws };
      },
      { name, method, backend: 'webgl2' },
    );
    expect(error).toBeLessThan(limit);
    expect(draws).toBeGreaterThan(0);
  });
});
