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
import { Speed, submit } from '../gl/pacing.js';
import { createTarget, type Target } from '../gl/target.js';
import type { Engine, Pass, PassName, Shape } from './passes.js';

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

/** In pixels: tens of milliseconds for a software renderer. A dearer pass is drawn in bands of rows. */
const ONE_DRAW = 2 ** 20;

/** About how many pixels of an ordinary pass this one costs. */
function costOf({ width, height, inputs: { image }, uniforms }: Pass): number {
  const pixels = Math.max(width * height, image.width * image.height);
  return 'radius' in uniforms ? (pixels * (1 + uniforms.radius)) / 2 : pixels;
}

/** `throwIfStopped` is called before each band of a large image. */
export function webglEngine(device: Device, throwIfStopped: () => void): Engine<Target> {
  const speed = new Speed(ONE_DRAW);
  const create = ({ width, height, channels }: Shape): Target => createTarget(device, width, height, channels);
  return {
    create,
    load(pixels, target = create(pixels)) {
      target.write(pixels.data);
      return target;
    },
    async run(step, inputs, output) {
      const { pass, uniforms, width, height } = step;
      const values: Uniforms = { ...uniforms };
      for (const [name, { texture }] of Object.entries(inputs)) values[name] = texture;
      const flags = pass === 'display' && inputs.coarser ? ['DETAIL'] : [];
      const program = device.program(SHADERS[pass], flags);
      if (costOf(step) <= ONE_DRAW) return device.draw(program, values, output);
      const rowCost = costOf(step) / height;
      for (let y = 0; y < height;) {
        await submit(device, speed, () => {
          throwIfStopped();
          const rows = Math.min(Math.ceil(speed.piece / rowCost), height - y);
          device.draw(program, values, output, { x: 0, y, width, height: rows });
          y += rows;
          return rows * rowCost;
        });
      }
    },
    read: (target) => target.read(),
    free: (target) => target.dispose(),
  };
}
