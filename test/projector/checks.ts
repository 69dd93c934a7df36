// What every way of projecting must get right. Each check gives an error, and the limit that it must stay under.
// They run on the twin and the CPU backend in Node, and on the shaders in the page.
import {
  add,
  addScaled,
  affineOf,
  column,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
} from '../../src/core/vec.js';
import { createRayCaster } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { randomView, roughVolume, sampled, VIEW_KINDS, worstError } from './scenes.js';

/** Of the peak. Hardware weights have 8 bits; the rest is float32's rounding. */
const ROUNDING = { 'gjp-hardware': 2e-3, 'gjp-linear': 5e-5, 'gjp-spline': 5e-5, dda: 1e-4 };

const pixelAt = ({ center, u, v, width, height }, i) =>
  addScaled(addScaled(center, u, (i % width) - (width - 1) / 2), v, Math.floor(i / width) - (height - 1) / 2);

const ALONG_Y = { direction: [0, 1, 0], center: [0, 0, 0], u: [1, 0, 0], v: [0, 0, -1], width: 5, height: 3 };
const cube = () => sampled([10, 16, 8], [2, 1.5, 3], () => 2);

export const CHECKS = {
  async 'a cube gives its density times its thickness'(project, rounding) {
    const slanted = { ...ALONG_Y, direction: [0.3, 1, -0.2] };
    const [straight, oblique] = await project(cube(), [ALONG_Y, slanted]);
    const thicknesses = [24, 24 * Math.hypot(0.3, 1, 0.2)];
    const errors = [straight, oblique].map(({ data }, k) => worstError(data, Array(15).fill(2 * thicknesses[k])));
    return [Math.max(...errors), rounding];
  },

  async 'a ray that starts and ends in a cube gives its own length'(project, rounding) {
    const views = [7.3, 0.4].map((span) => ({
      ...ALONG_Y,
      direction: undefined,
      source: [0.2, -3.1, 0.3],
      center: [0, -3.1 + span, 0],
      u: [0.1, 0, 0],
      v: [0, 0, -0.1],
    }));
    const images = await project(cube(), views);
    const lengths = (view) => Array.from({ length: 15 }, (_, i) => 2 * length(subtract(pixelAt(view, i), view.source)));
    return [Math.max(...images.map(({ data }, k) => worstError(data, lengths(views[k])))), rounding];
  },

  // The density 1 − r²/R² has the integral 4/3 · h³/R² over a chord of half-length h.
  async 'a sphere gives its analytic integrals'(project) {
    const sphere = sampled([56, 48, 64], [0.8, 0.9, 0.7], (p) => Math.max(0, 1 - dot(p, p) / 400));
    const view = randomView(1, sphere);
    const [{ data }] = await project(sphere, [view]);
    const expected = data.map((_, i) => {
      const miss = cross(view.source, normalize(subtract(pixelAt(view, i), view.source)));
      return ((4 / 3) * Math.max(0, 400 - dot(miss, miss)) ** 1.5) / 400;
    });
    return [worstError(data, expected), 0.02];
  },

  // Half as far again from the source as the bead, so 1.5 times as far from the axis: 12 mm right and 9 mm up.
  async 'an off-centre bead lands where similar triangles put it, in pixels'(project) {
    const bead = sampled([40, 30, 36], [1, 1, 1], (p) => Math.max(0, 3.5 - length(subtract(p, [8, 0, 6]))));
    const view = { source: [0, 400, 0], center: [0, -200, 0], u: [0.5, 0, 0], v: [0, 0, -0.5], width: 90, height: 71 };
    const [{ data }] = await project(bead, [view]);
    const mean = (of) => data.reduce((sum, value, i) => sum + value * of(i), 0) / data.reduce((a, b) => a + b);
    return [Math.hypot(mean((i) => i % 90) - (44.5 + 24), mean((i) => Math.floor(i / 90)) - (35 - 18)), 0.05];
  },

  async 'a sum of volumes gives the sum of their images'(project, rounding) {
    const [a, b] = [roughVolume(2), { ...roughVolume(3, undefined, true), indexToWorld: roughVolume(2).indexToWorld }];
    const view = randomView(4, a);
    const mix = Float32Array.from(a.data, (value, i) => 3 * value - 2 * b.data[i]);
    const images = [];
    for (const data of [a.data, b.data, mix]) images.push((await project({ ...a, data, unit: 'relative' }, [view]))[0]);
    const expected = images[0].data.map((value, i) => 3 * value - 2 * images[1].data[i]);
    return [worstError(images[2].data, expected), 3 * rounding];
  },

  async 'a permuted and flipped grid gives the same image'(project, rounding) {
    const volume = roughVolume(5);
    const [nx, ny, nz] = volume.dims;
    const [x, y, z, origin] = [0, 1, 2, 3].map((k) => column(volume.indexToWorld, k));
    const turned = createVolume({
      dims: [nz, nx, ny],
      indexToWorld: affineOf(z, scale(x, -1), y, add(origin, scale(x, nx - 1))),
      data: volume.data.map((_, i) => {
        const [a, b, c] = [i % nz, Math.floor(i / nz) % nx, Math.floor(i / nz / nx)];
        return volume.data[nx - 1 - b + nx * (c + ny * a)];
      }),
    });
    const views = [6, 7, 8].map((seed) => randomView(seed, volume));
    const [before, after] = [await project(volume, views), await project(turned, views)];
    return [Math.max(...after.map(({ data }, k) => worstError(data, before[k].data))), 2 * rounding];
  },

  async 'oversampling is the mean of a finer detector'(project, rounding) {
    const volume = roughVolume(9);
    const view = randomView(10, volume, 'cone', [7, 5]);
    const [coarse] = await project(volume, [view], { oversampling: 3 });
    const fine = { ...view, width: 21, height: 15, u: scale(view.u, 1 / 3), v: scale(view.v, 1 / 3) };
    const expected = new Float64Array(35);
    const [{ data }] = await project(volume, [fine]);
    data.forEach((value, i) => (expected[Math.floor(i / 63) * 7 + Math.floor((i % 21) / 3)] += value / 9));
    return [worstError(coarse.data, expected), rounding];
  },

  async 'the excess over a knee is that of the dense part alone'(project, rounding) {
    const layers = sampled([8, 20, 8], [1, 1, 1], ([, y]) => (y > 4 ? 3 : 1));
    const [{ data, excess }] = await project(layers, [ALONG_Y], { knee: 1.25 });
    return [Math.max(worstError(data, Array(15).fill(32)), worstError(excess, Array(15).fill(6 * 1.75))), rounding];
  },

  async 'NaN and values below air are empty'(project, rounding) {
    const volume = { ...sampled([8, 4, 8], [1, 1, 1], ([, y]) => [NaN, -3024, 500, Infinity][y + 1.5]), unit: 'hu' };
    return [worstError((await project(volume, [ALONG_Y]))[0].data, Array(15).fill(1.5)), rounding];
  },
};

export const TWIN_CHECKS = {
  async 'every kind of view agrees with the twin'(project, rounding, method) {
    const errors = [];
    for (const volume of [roughVolume(11), roughVolume(12, [24, 31, 18], true), roughVolume(13, [9, 1, 7])]) {
      const views = [...VIEW_KINDS, ...VIEW_KINDS].map((kind, k) => randomView(20 + k, volume, kind));
      const images = await project(volume, views, { knee: 0.5 });
      images.forEach(({ data, excess }, k) => {
        const twin = projectReference(volume, views[k], { method, knee: 0.5 });
        errors.push(worstError([...data, ...excess, 1], [...twin.data, ...twin.excess, 1]));
      });
    }
    return [Math.max(...errors), rounding];
  },
};

/** Runs one check on the twin (`backend` is 'twin') or on a backend. */
export async function runCheck({ name, backend, method }) {
  async function project(volume, views, options = {}) {
    if (backend === 'twin') return views.map((view) => projectReference(volume, view, { method, ...options }));
    const caster = await createRayCaster(volume, { backend });
    const images = await Promise.all(views.map((view) => caster.cast(view, { method, ...options })));
    caster.dispose();
    return images;
  }
  const [error, limit] = await { ...CHECKS, ...TWIN_CHECKS }[name](project, ROUNDING[method], method);
  // NaN does not survive every way out of a page.
  return { error: Number.isFinite(error) ? error : 1e9, limit };
}
