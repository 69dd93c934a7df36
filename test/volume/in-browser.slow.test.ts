import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

test('generates the chest, and takes a table from under it, in the workers of a browser', async () => {
  const page = await browser.open();
  const result = await page.evaluate(async () => {
    const { syntheticChest } = await load('/src/phantom/chest.ts');
    const { halve } = await load('/src/volume/halve.ts');
    const { removeTable } = await load('/src/volume/remove-table.ts');
    const chest = await halve((await syntheticChest()).volume);
    const [nx, ny] = chest.dims;
    // A shell in the last row, which is air.
    const data = chest.data.map((hu, i) => (Math.floor(i / nx) % ny === ny - 1 ? 400 : hu));
    const mass = (voxels) => voxels.reduce((sum, hu) => sum + hu + 1000, 0);
    const cleared = await removeTable({ ...chest, data });
    return { before: mass(data) / mass(chest.data), after: mass(cleared.data) / mass(chest.data) };
  });
  expect(result.before).toBeGreaterThan(1.02);
  expect(result.after).toBeCloseTo(1, 2);
});
