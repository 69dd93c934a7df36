// The last step on the GPU: greys and tints go to the shared context's canvas, and from there to a viewer's own.
// Browsers keep `drawImage` of a WebGL canvas on the GPU.
import shader from '../../../glsl/radiograph/paint.frag.glsl';
import type { ImageSize } from '../../core/image.js';
import type { Device } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import type { GpuImage } from '../../gl/target.js';
import { fitCanvas } from '../pipeline.js';
import { TINTING, type Tint } from '../tint.js';

type Presenter = (
  pen: CanvasRenderingContext2D,
  fullSize: ImageSize,
  grey: GpuImage,
  tints: Tint<GpuImage>[],
  sizeScale: number,
) => void;

export async function linkPresenter(device: Device): Promise<Presenter> {
  const { gl } = device;
  const { canvas } = gl;
  const program = await device.program(shader);
  return (pen, fullSize, grey, tints, sizeScale) => {
    const { width, height } = grey;
    // It grows to the full size at once, and then serves every smaller frame with its lower left corner.
    fitCanvas(canvas, {
      width: Math.max(canvas.width, fullSize.width),
      height: Math.max(canvas.height, fullSize.height),
    });
    device.throwIfLost();
    if (gl.drawingBufferWidth !== canvas.width || gl.drawingBufferHeight !== canvas.height) {
      fitCanvas(canvas, { width: 1, height: 1 });
      throw new GpuFailure('memory', `The GPU has no room for a canvas of ${fullSize.width} × ${fullSize.height}.`);
    }
    const screen = { framebuffer: null, width, height };
    const image = grey.target.texture;
    const uniforms = { ...TINTING, halfMm: TINTING.halfMm / sizeScale, image, imageSize: [width, height] };
    device.draw(program, { ...uniforms, isTint: false, path: image }, screen);
    if (tints.length > 0) {
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
      for (const { pathMm, color } of tints) {
        const ratio = [pathMm.width / width, pathMm.height / height];
        device.draw(program, { isTint: true, image, path: pathMm.target.texture, ratio, color }, screen);
      }
      gl.disable(gl.BLEND);
    }
    fitCanvas(pen.canvas, fullSize);
    pen.drawImage(canvas, 0, canvas.height - height, width, height, 0, 0, fullSize.width, fullSize.height);
  };
}
