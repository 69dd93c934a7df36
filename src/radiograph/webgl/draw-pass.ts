import attenuate from '../../../glsl/radiograph/attenuate.frag.glsl';
import blur from '../../../glsl/radiograph/blur.frag.glsl';
import boost from '../../../glsl/radiograph/boost.frag.glsl';
import detect from '../../../glsl/radiograph/detect.frag.glsl';
import display from '../../../glsl/radiograph/display.frag.glsl';
import expand from '../../../glsl/radiograph/expand.frag.glsl';
import logarithm from '../../../glsl/radiograph/logarithm.frag.glsl';
import meter from '../../../glsl/radiograph/meter.frag.glsl';
import reduce from '../../../glsl/radiograph/reduce.frag.glsl';
import scatter from '../../../glsl/radiograph/scatter.frag.glsl';
import shrink from '../../../glsl/radiograph/shrink.frag.glsl';
import { regionOf } from '../../core/image.js';
import type { Device, Uniforms } from '../../gl/device.js';
import type { Draw } from '../../gl/draws.js';
import type { TargetCache } from '../../gl/target-cache.js';
import type { GpuImage } from '../../gl/target.js';
import { METERING } from '../graph/auto-window.js';
import type { GraphImage, Pass, PassUniforms } from '../graph/passes.js';
import { attenuationTable } from '../physics/materials.js';
import { spectrumOf } from '../physics/spectrum.js';
import { meterDraws } from './meter.js';

const SHADERS = { attenuate, blur, boost, detect, display, expand, logarithm, reduce, scatter, shrink };
/** What a pixel of an ordinary pass costs, in texture fetches. */
const SAMPLES = 2;

/** Makes room for a pass's image, and gives its draws once their shader is linked. */
export async function drawsOfPass(
  device: Device,
  pass: Pass,
  imageOf: (image: GraphImage) => GpuImage,
  targets: TargetCache,
): Promise<Draw[]> {
  const { kind, uniforms } = pass;
  const [output, region] = [imageOf(pass), regionOf(pass)];
  const inputs = Object.fromEntries(Object.entries(pass.inputs).map(([name, image]) => [name, imageOf(image)]));

  if (kind === 'table') {
    output.target.write(attenuationTable(spectrumOf(uniforms as PassUniforms['table'])), region);
    return [];
  }
  if (kind === 'meter' || kind === 'window') {
    const scratch = (name: string, width: number, height: number): GpuImage =>
      targets.get(device, `scratch ${name}`, { width, height, channels: 4 });
    const steps = meterDraws(pass, inputs, output, scratch);
    const program = await device.program(meter);
    return steps.map(({ output, uniforms }, k) => ({
      region: regionOf(output),
      samples: SAMPLES,
      draw: (band) => device.draw(program, k ? uniforms : { ...METERING, ...uniforms }, output.target, band),
    }));
  }

  const values = { ...uniforms } as Uniforms;
  for (const [name, { target, width, height }] of Object.entries(inputs)) {
    // An image may fill only a corner of its texture.
    Object.assign(values, { [name]: target.texture, [`${name}Size`]: [width, height] });
  }
  const flags =
    kind === 'display' && inputs.coarser ? ['DETAIL'] : kind === 'reduce' && inputs.window ? ['CAPPED'] : [];
  const isOfScene = kind === 'add' || kind === 'harden';
  const shader = isOfScene ? (await import('./layer-shaders.js'))[kind] : SHADERS[kind];
  const program = await device.program(shader, flags);
  const samples = 'radius' in uniforms ? 1 + uniforms.radius : kind === 'reduce' || isOfScene ? 4 * SAMPLES : SAMPLES;
  return [{ region, samples, draw: (band) => device.draw(program, values, output.target, band) }];
}
