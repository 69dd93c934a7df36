// The page's side of the benchmark: it holds a scene's contenders, and times one of them at a time.
import { gridCenter } from '../../../src/geometry/views.js';
import { fence } from '../../../src/gl/fence.js';
import type { Storage } from '../../../src/gl/texture-3d.js';
import { loadVolume, removeTable, type ProjectorInfo, type Volume } from '../../../src/index.js';
import { syntheticChest } from '../../../src/phantom/chest.js';
import { sheppLogan } from '../../../src/phantom/shepp-logan.js';
import { createRayCaster } from '../../../src/projector/create-projector.js';
import { METHODS, type RayCaster } from '../../../src/projector/types.js';
import { resolveLook } from '../../../src/radiograph/look.js';
import { expose, kneeOf } from '../../../src/radiograph/exposure.js';
import { createRenderer } from '../../../src/radiograph/renderer.js';
import { halve } from '../../../src/volume/halve.js';
import { benchView, PIXELS, type SceneName } from '../scenes.js';
import type { Contender } from './contender.js';
import { createLimit } from './limit.js';
import vtkUrl from './vtk-radon.ts?standalone';

/** Lets the last contender's processes, and the call from Node, leave the cores before the clock starts. */
const SETTLE_MS = 50;

let volume: Volume;
let contenders: Record<string, Contender> = {};

async function volumeOf(scene: SceneName, urls: string[]): Promise<Volume> {
  if (scene === 'shepp-logan') return sheppLogan(256);
  const scan = urls.length > 0 ? await loadVolume(urls) : (await syntheticChest()).volume;
  return scene === 'exact' ? scan : removeTable(scan);
}

/** The same rays under another tube voltage each time, which is the change that reruns the most passes. */
async function changeOfLook(caster: RayCaster): Promise<Contender> {
  const renderer = createRenderer();
  const view = benchView(gridCenter(volume), 0);
  const exposure = await expose(caster, view, { workspaceOf: renderer.workspaceOf });
  const size = { width: view.width, height: view.height };
  const pen = document.createElement('canvas').getContext('2d', { alpha: false })!;
  let changes = 0;
  return {
    // As in the viewer: until the picture is on a canvas, and the device has finished.
    async run() {
      const look = resolveLook({ kvp: 70 + (++changes % 50) });
      (await renderer.render({ exposure, look, tints: [], size }, { isImmediate: true })).present(pen, size);
      if (caster.gpu) await fence(caster.gpu);
      return [];
    },
    dispose: renderer.dispose,
  };
}

/** The GPU's bytes for the volume and the viewer's two coarser levels of it. */
async function bytesWithLevels(full: RayCaster): Promise<number> {
  let [bytes, level] = [full.info.bytes, volume];
  for (let k = 0; k < 2; k++) {
    const caster = await createRayCaster((level = await halve(level)), { backend: 'webgl2' });
    bytes += caster.info.bytes;
    caster.dispose();
  }
  return bytes;
}

export interface Prepared {
  names: string[];
  info: ProjectorInfo;
  auto: ProjectorInfo['backend'];
  bytesPerVoxel: number;
  /** How well vtk.js's picture follows ours: near 1 if it is the same view of the same thing. */
  correlation: number;
}

function correlationOf(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const mean = (of: (i: number) => number): number => Array.from(a).reduce((sum, _, i) => sum + of(i), 0) / a.length;
  const [meanA, meanB] = [mean((i) => a[i]), mean((i) => b[i])];
  const spread = Math.sqrt(mean((i) => (a[i] - meanA) ** 2) * mean((i) => (b[i] - meanB) ** 2));
  return mean((i) => (a[i] - meanA) * (b[i] - meanB)) / spread;
}

export async function prepare(scene: SceneName, urls: string[]): Promise<Prepared> {
  for (const contender of Object.values(contenders)) contender.dispose();
  volume = await volumeOf(scene, urls);
  const auto = await createRayCaster(volume);
  const gpu = await createRayCaster(volume, { backend: 'webgl2' });
  const cpu = await createRayCaster(volume, { backend: 'cpu' });
  const ours = (caster: RayCaster, options = {}): Contender => ({
    run: async (geometry) => (await caster.cast(geometry, options)).data,
    dispose: caster.dispose,
  });
  const { createVtkRadon } = (await import(/* @vite-ignore */ vtkUrl)) as typeof import('./vtk-radon.js');

  contenders = { 'vtk.js': createVtkRadon(volume, PIXELS), auto: ours(auto), webgl2: ours(gpu), cpu: ours(cpu) };
  if (scene === 'exact') {
    contenders.limit = await createLimit(volume, gpu.info.storage as Storage, PIXELS);
    for (const method of METHODS) if (method !== gpu.info.method) contenders[method] = ours(gpu, { method });
  }
  if (scene === 'no-table') contenders['water and bone'] = ours(auto, { knee: kneeOf(auto) });
  if (scene !== 'shepp-logan') {
    contenders['look, auto'] = await changeOfLook(auto);
    contenders['look, webgl2'] = await changeOfLook(gpu);
  }
  const view = benchView(gridCenter(volume), 40);
  return {
    names: Object.keys(contenders),
    info: gpu.info,
    auto: auto.info.backend,
    bytesPerVoxel: (await bytesWithLevels(gpu)) / volume.data.length,
    correlation: correlationOf(await contenders['vtk.js'].run(view), await contenders.auto.run(view)),
  };
}

export async function time(name: string, degrees: number): Promise<number> {
  const view = benchView(gridCenter(volume), degrees);
  await new Promise((resume) => setTimeout(resume, SETTLE_MS));
  const start = performance.now();
  await contenders[name].run(view);
  return performance.now() - start;
}
