import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

test('a context lost at any call is survived', async () => {
  const results = await browser.run(
    async () => {
      const { trip } = await load('/test/projector/trips.ts');
      const GL = WebGL2RenderingContext.prototype;
      let fuse = { name: '', calls: 0 };
      // The number of the call at which the context goes: early ones are in the probes, later ones in projections.
      const moments = Object.entries({
        getParameter: [1],
        linkProgram: [1, 2],
        texStorage2D: [2, 8],
        texStorage3D: [2],
        texSubImage3D: [1, 3],
        drawArrays: [1, 5, 8],
        fenceSync: [7],
        readPixels: [5],
        getBufferSubData: [6],
      });
      for (const [name] of moments) {
        const real = GL[name];
        GL[name] = function (...args) {
          if (fuse.name === name && --fuse.calls === 0) gpu.lose();
          return real.apply(this, args);
        };
      }
      const all = [];
      for (const [name, counts] of moments) {
        for (const calls of counts) {
          fuse = { name, calls };
          const { error, info, alive } = await trip({});
          all.push({
            at: `${name} ${calls}`,
            wasLost: fuse.calls <= 0,
            isRight: error < 2e-3,
            on: info.backend,
            alive,
          });
        }
      }
      return all;
    },
    undefined,
    { max3dSize: 12 },
  );
  expect(results).toEqual(results.map(({ at }) => ({ at, wasLost: true, isRight: true, on: 'webgl2', alive: {} })));
});

test('repeated losses step down to less memory, then to the CPU', async () => {
  const steps = await browser.run(async () => {
    const { createRayCaster, errorOf, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volume = roughVolume(1);
    const caster = await createRayCaster(volume);
    const all = [];
    while (all.length < 4) {
      gpu.lose();
      const isRight = (await errorOf(caster, volume, randomView(1, volume))) < 2e-3;
      const { backend, storage, streaming } = caster.info;
      all.push([isRight, backend, /16/.test(storage), streaming]);
    }
    return all;
  });
  expect(steps).toEqual([
    [true, 'webgl2', expect.any(Boolean), false],
    [true, 'webgl2', true, false],
    [true, 'webgl2', true, true],
    [true, 'cpu', true, false],
  ]);
});

test('a read that the driver fails is not taken for a black image', async () => {
  const error = await browser.run(async () => {
    const { createRayCaster, errorOf, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volume = roughVolume(1);
    const caster = await createRayCaster(volume, { backend: 'webgl2' });
    const [gl] = gpu.contexts;
    gl.readPixels = () => {
      delete gl.readPixels;
      gl.getError = () => delete gl.getError && gl.OUT_OF_MEMORY;
    };
    return errorOf(caster, volume, randomView(1, volume));
  });
  expect(error).toBeLessThan(2e-3);
});

test('losses while the page is hidden cost it nothing', async () => {
  const info = await browser.run(async () => {
    const { createRayCaster, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volume = roughVolume(1);
    const caster = await createRayCaster(volume);
    for (let k = 0; k < 4; k++) {
      Object.defineProperty(document, 'hidden', { value: true, configurable: true });
      await new Promise((lost) => {
        gpu.contexts.at(-1).canvas.addEventListener('webglcontextlost', lost);
        gpu.lose();
      });
      delete document.hidden;
      await caster.project(randomView(1, volume));
    }
    return caster.info;
  });
  expect(info).toMatchObject({ backend: 'webgl2', streaming: false });
});

test.each(['webgl2', 'cpu'])('twenty projectors work at once on %s, and leave nothing', async (backend) => {
  const result = await browser.run(async (backend) => {
    const { createRayCaster, errorOf, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volumes = Array.from({ length: 20 }, (_, seed) => roughVolume(seed));
    const casters = await Promise.all(volumes.map((volume) => createRayCaster(volume, { backend })));
    const errors = await Promise.all(
      casters.map((caster, k) => errorOf(caster, volumes[k], randomView(k, volumes[k]))),
    );
    const whileOpen = gpu.alive();
    casters.slice(1).forEach((caster) => caster.dispose());
    errors.push(await errorOf(casters[0], volumes[0], randomView(0, volumes[0])));
    const withOne = gpu.alive();
    casters[0].dispose();
    const { contexts } = gpu;
    const cores = navigator.hardwareConcurrency;
    return { error: Math.max(...errors), contexts: contexts.length, cores, whileOpen, withOne, after: gpu.alive() };
  }, backend);
  expect(result.error).toBeLessThan(2e-3);
  expect(result.after).toEqual({});
  expect(result.contexts).toBe(backend === 'cpu' ? 0 : 1);
  if (backend === 'cpu') expect(result.whileOpen.Worker).toBeLessThanOrEqual(result.cores);
  else expect(result.withOne.Texture * 20).toBe(result.whileOpen.Texture);
});

test('a second frame creates no program, texture or buffer', async () => {
  const created = await browser.run(async () => {
    const { createRayCaster, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volume = roughVolume(1);
    const caster = await createRayCaster(volume, { backend: 'webgl2' });
    await caster.project(randomView(1, volume));
    const calls = [];
    for (const name of ['createProgram', 'createTexture', 'createBuffer', 'createFramebuffer']) {
      gpu.contexts[0][name] = () => calls.push(name);
    }
    await caster.project(randomView(2, volume, 'parallel', [30, 9]));
    return calls;
  });
  expect(created).toEqual([]);
});

test('long work is cut into draws, and an abort or dispose ends it between two', async () => {
  const result = await browser.run(async () => {
    const { createRayCaster, errorOf, randomView, roughVolume } = await load('/test/projector/trips.ts');
    const volume = roughVolume(1, [100, 100, 100]);
    const caster = await createRayCaster(volume, { backend: 'webgl2' });
    const heavy = randomView(1, volume, 'cone', [1000, 1000]);
    const heights = [];
    const controller = new AbortController();
    gpu.onDraw = () => {
      const gl = gpu.contexts[0];
      if (heights.push(gl.getParameter(gl.VIEWPORT)[3]) === 2) controller.abort();
    };
    const aborted = await caster.project(heavy, { signal: controller.signal }).catch((error) => error.name);
    gpu.onDraw = undefined;
    const error = await errorOf(caster, volume, randomView(2, volume));
    const pending = [caster.project(heavy), caster.project(heavy)];
    gpu.onDraw = () => queueMicrotask(caster.dispose);
    const outcomes = await Promise.allSettled(pending);
    outcomes.push(...(await Promise.allSettled([caster.project(heavy)])));
    return { aborted, heights, error, codes: outcomes.map(({ reason }: any) => reason?.code), alive: gpu.alive() };
  });
  expect(result).toMatchObject({ aborted: 'AbortError', codes: ['disposed', 'disposed', 'disposed'] });
  expect(result.alive).toEqual({});
  expect(result.heights).toHaveLength(2);
  expect(result.heights[0]).toBeLessThan(500);
  expect(result.error).toBeLessThan(2e-3);
});
