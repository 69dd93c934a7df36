import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

async function compareBatches() {
  const { createProjector } = await load('/src/projector/create-projector.ts');
  const { screwMesh } = await load('/src/mesh/implants.ts');
  const { bodiesOf } = await load('/src/register/register.ts');
  const { cameraOf } = await load('/src/register/camera.ts');
  const { cropDetector } = await load('/src/geometry/detector.ts');
  const { createCpuDrrs } = await load('/src/register/drrs.ts');
  const { createGpuDrrs } = await load('/src/register/webgl/gpu-drrs.ts');
  const { buildPyramid } = await load('/src/register/pyramid.ts');
  const { gradientOf } = await load('/src/register/filters.ts');
  const { lumps, viewFrom, xray, TRUTH, IDENTITY } = await load('/test/register/cases.ts');
  const bodies = [{ volume: lumps() }, { mesh: screwMesh({ diameter: 12, length: 50 }), material: 'titanium' }];
  const projector = await createProjector({ bodies }, { backend: 'webgl2' });
  const { image, geometry } = await xray(projector, viewFrom(20), [TRUTH, TRUTH]);
  const { findField } = await load('/src/register/field.ts');
  const view = { camera: cameraOf(geometry), pixels: image.data, masks: [] };
  const [level] = buildPyramid(view, findField(image.data, image), [0, 0, 0], 80, 2);
  level.others = gradientOf({ ...level.xray, data: level.xray.x.map((_, i) => Math.sin(i)) });
  const regions = [
    { x: 0, y: 0, width: 54, height: 54 },
    { x: 12, y: 18, width: 24, height: 12 },
  ];
  const requests = regions.map(({ x, y, width, height }, k) => {
    const view = cropDetector(level.camera, { x: x - 2, y: y - 2, width: width + 4, height: height + 4 });
    const geometries = [0, 9, -14].map((mm) => ({ ...view, source: view.source.map((part) => part + mm) }));
    return { level, pose: k ? IDENTITY : TRUTH, region: regions[k], geometries, geometry: view };
  });
  const errors: number[] = [];
  for (const body of bodiesOf(projector)) {
    const twins = [createCpuDrrs(body), createGpuDrrs(body)];
    const results: Float32Array[][] = [];
    for (const drrs of twins)
      results.push([...(await drrs.moments(requests)), ...(await drrs.images(requests)).map(({ data }) => data)]);
    results[0].forEach((expected, k) => {
      const [actual, size] = [results[1][k], expected.reduce((sum, value) => sum + Math.abs(value), 0)];
      errors.push(expected.reduce((sum, value, i) => sum + Math.abs(value - actual[i]), 0) / size);
    });
    twins[1].dispose();
  }
  projector.dispose();
  return errors;
}

test.each(['plain', 'minimal'])('the %s device gives the CPU’s moments and images', async (device) => {
  const errors = await browser.run(compareBatches, undefined, DEVICES[device]);
  expect(errors).toHaveLength(8);
  for (const error of errors) expect(error).toBeLessThan(1e-4);
});

test('a PNG is loaded and registered on WebGL2, with one readback a batch and nothing left behind', async () => {
  const result = await browser.run(
    async () => {
      const { createProjector } = await load('/src/projector/create-projector.ts');
      const { encodePng } = await load('/src/io/write/png.ts');
      const { loadImage, register } = await load('/src/register.ts');
      const { lumps, viewFrom, xray, errorMm, TRUTH } = await load('/test/register/cases.ts');
      const projector = await createProjector(lumps(), { backend: 'webgl2' });
      const { image, geometry } = await xray(projector, viewFrom(0), [TRUTH]);
      const png = encodePng({ ...image, data: Uint16Array.from(image.data, (value: number) => 60000 * value) });
      const views = [{ image: await loadImage(new File([png], 'a.png')), geometry }];
      const { prototype } = WebGL2RenderingContext;
      const { readPixels } = prototype;
      let [reads, batches] = [0, 0];
      prototype.readPixels = function (...args) {
        reads++;
        return readPixels.apply(this, args as any);
      };
      const { pose, trusted } = await register(projector, views, { onProgress: () => batches++ });
      projector.dispose();
      return { mm: errorMm(pose, TRUTH, [0, 2]), trusted, reads, batches, alive: gpu.alive() };
    },
    undefined,
    DEVICES.plain,
  );
  expect(result).toMatchObject({ trusted: true, alive: {} });
  expect(result.mm).toBeLessThan(0.4);
  expect(result.reads).toBeLessThanOrEqual(result.batches);
});
