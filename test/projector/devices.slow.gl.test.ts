import { describe, expect, test } from 'vitest';
import { METHODS } from '../../src/projector/types.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES, type Faults } from '../support/devices.js';

const browser = useBrowser();
/** Over two million voxels, so that storage is chosen by timing. */
const LARGE = [135, 130, 124];

/** Makes each trip on one imitated device. All must give the twin's numbers, and leave nothing behind. */
async function infosOn(device: Faults, ...trips: object[]) {
  const results = await browser.run(
    async (inputs) => {
      const { trip } = await load('/test/projector/trips.ts');
      const all = [];
      for (const input of inputs) all.push(await trip(input));
      return all;
    },
    trips,
    device,
  );
  for (const { error, alive } of results) {
    expect(error).toBeLessThan(2e-3);
    expect(alive).toEqual({});
  }
  return results.map(({ info }) => info);
}

describe('storage and target', () => {
  test('a capable device tells what it timed', async () => {
    const [info] = await infosOn(DEVICES.plain, { dims: LARGE });
    expect(info).toMatchObject({ backend: 'webgl2', target: 'float', bricks: 1, streaming: false });
    expect(info.reasons.join(' ')).toMatch(/test projection took [\d.]+ ms/);
  });

  test('a phone never filters R32F', async () => {
    for (const { storage, method } of await infosOn(DEVICES.phone, {}, { dims: LARGE })) {
      expect(`${storage} ${method}`).not.toBe('R32F gjp-hardware');
    }
  });

  test.each(['minimal', 'lying'])('the %s device gets half floats and an integer target', async (name) => {
    const [info] = await infosOn(DEVICES[name], { options: { oversampling: 2, knee: 0.5 } });
    expect(info).toMatchObject({ backend: 'webgl2', storage: 'R16F', method: 'gjp-hardware', target: 'integer' });
  });

  test("values outside half float's range come out right", async () => {
    const options = { method: 'gjp-hardware' };
    const infos = await infosOn(DEVICES.minimal, { gain: 1e9 }, { gain: 1e-14 }, { gain: 1e-3, spike: 1e12, options });
    expect(infos.map(({ storage }) => storage)).toEqual(['R16F', 'R16F', 'R32F']);
  });
});

describe('limits', () => {
  test('bricks add up with no seam, in every method', async () => {
    const trips = METHODS.map((method) => ({ dims: [19, 14, 11], onSeams: true, options: { method, knee: 0.5 } }));
    const [info] = await infosOn({ max3dSize: 8 }, ...trips);
    expect(info.bricks).toBe(3 * 3 * 2);
  });

  test('a texture that is refused is made smaller', async () => {
    const [info] = await infosOn({ maxTexels: 200_000 }, { dims: LARGE });
    expect(info).toMatchObject({ backend: 'webgl2', streaming: false });
    expect(info.bricks).toBeGreaterThan(2);
  });

  test('a volume that does not fit is streamed', async () => {
    const [info] = await infosOn({ totalTexels: 300_000 }, { dims: LARGE });
    expect(info).toMatchObject({ backend: 'webgl2', streaming: true });
  });

  test('a device that loses its context when full still answers', async () => {
    const [info] = await infosOn({ totalTexels: 300_000, losesWhenFull: true }, { dims: LARGE });
    expect(info.reasons.join(' ')).toMatch(/context was lost 3 times/);
  });

  test('a large detector is tiled', async () => {
    const [info] = await infosOn({ max2dSize: 32, max3dSize: 12 }, { size: [77, 45], options: { knee: 0.5 } });
    expect(info.backend).toBe('webgl2');
  });
});

describe("'auto'", () => {
  /** With a clock for which each draw takes so long. On a fast GPU nothing else counts, or a busy machine would. */
  const tripWithDrawsOf = (ms, renderer, hasWorkers = true) =>
    browser.run(
      async ({ dims, ms, hasWorkers }) => {
        const now = performance.now.bind(performance);
        performance.now = () => (ms < 1 ? 0 : now()) + ms * gpu.draws;
        let workers = 0;
        globalThis.Worker = new Proxy(Worker, {
          construct: (Real, args) => (workers++, new Real(hasWorkers ? args[0] : '/missing.js', args[1])),
        });
        return { ...(await (await load('/test/projector/trips.ts')).trip({ dims, backend: 'auto' })), workers };
      },
      { dims: LARGE, ms, hasWorkers },
      { renderer },
    );

  test('stays on a fast GPU, after timing one storage and no workers', async () => {
    const { info, workers } = await tripWithDrawsOf(0.01, 'Adreno 640');
    expect([info.backend, workers]).toEqual(['webgl2', 0]);
    expect(info.reasons.at(-1)).toMatch(/^A test projection took [\d.]+ ms in R16F? with one fetch.$/);
  });

  test.each([
    ['Microsoft Basic Render Driver', /^WebGL2 runs in software here \([^)]*\)\. The CPU/],
    ['Apple GPU', /^WebGL2 is slow here .* for a test projection/],
  ])('leaves %s for the CPU', async (renderer, reason) => {
    const { info, error } = await tripWithDrawsOf(60_000, renderer);
    expect(info).toMatchObject({ backend: 'cpu', reasons: [expect.stringMatching(reason)] });
    expect(error).toBeLessThan(1e-4);
  });

  test('stays on a software renderer if no worker starts', async () => {
    const { info } = await tripWithDrawsOf(60_000, 'Microsoft Basic Render Driver', false);
    expect(info.backend).toBe('webgl2');
  });
});

describe('without WebGL2', () => {
  test("'auto' runs in workers, on a page that is not isolated", async () => {
    const [info] = await infosOn(DEVICES.noWebgl, { backend: 'auto' });
    expect(info).toMatchObject({ backend: 'cpu', reasons: [expect.stringContaining('WebGL2 is not available')] });
  });

  test("'webgl2' is refused", async () => {
    const code = await browser.run(
      async () => (await load('/test/projector/trips.ts')).trip({}).catch((error) => error.code),
      undefined,
      DEVICES.noWebgl,
    );
    expect(code).toBe('no-webgl');
  });
});
