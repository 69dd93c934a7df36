import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { binaryStl, cube } from '../mesh/support.js';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

test('a page knows a dropped mesh under gzip, and loads it from a URL', async () => {
  const page = await browser.open();
  const found = await page.evaluate(
    async (bytes) => {
      const { isMeshFile } = await load('/src/io/mesh/is-mesh-file.ts');
      const { loadMesh } = await load('/src/io/mesh/load-mesh.ts');
      const file = new File([Uint8Array.from(bytes)], 'download');
      const meshes = [await loadMesh(file), await loadMesh(URL.createObjectURL(file))];
      return [await isMeshFile(file), ...meshes.map(({ triangles }) => triangles.length / 3)];
    },
    [...gzipSync(binaryStl(cube(5)))],
  );
  expect(found).toEqual([true, 12, 12]);
});
