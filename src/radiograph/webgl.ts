import attenuate from '../../glsl/radiograph/attenuate.frag.glsl';
import blur from '../../glsl/radiograph/blur.frag.glsl';
import boost from '../../glsl/radiograph/boost.frag.glsl';
import detect from '../../glsl/radiograph/detect.frag.glsl';
import display from '../../glsl/radiograph/display.frag.glsl';
import expand from '../../glsl/radiograph/expand.frag.glsl';
import logarithm from '../../glsl/radiograph/logarithm.frag.glsl';
import reduce from '../../glsl/radiograph/reduce.frag.glsl';
import scatter from '../../glsl/radiograph/scatter.frag.glsl';
import type { Device, Uniforms } from '../gl/device.js';
import { createTarget, type Target } from '../gl/target.js';
import type { Engine, PassName, Shape } from './passes.js';

const SHADERS: Record<PassName, string> = {
  attenuate,
  blur,
  boost,
  detect,
  display,
  expand,
  logarithm,
  reduce,
  scatter,
};

export function webglEngine(device: Device): Engine<Target> {
  const create = ({ width, height, channels }: Shape): Target => createTarget(device, width, height, channels);
  return {
    create,
    load(pixels, target = create(pixels)) {
      target.write(pixels.data);
      return target;
    },
    run({ pass, uniforms }, inputs, output) {
      const values: Uniforms = { ...uniforms };
      for (const [name, { texture }] of Object.entries(inputs)) values[name] = texture;
      const flags = pass === 'display' && inputs.coarser ? ['DETAIL'] : [];
      device.draw(device.program(SHADERS[pass], flags), values, output);
    },
    read: (target) => target.read(),
    free: (target) => target.dispose(),
  };
}
