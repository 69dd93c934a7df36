// Bundled on its own, since vtk.js has CommonJS parts.
import '@kitware/vtk.js/Rendering/Profiles/Volume.js';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor.js';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume.js';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper.js';
import { BlendMode } from '@kitware/vtk.js/Rendering/Core/VolumeMapper/Constants.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import { column, length, normalize, scale, subtract, type Vec3 } from '../../../src/core/vec.js';
import type { Volume } from '../../../src/volume/volume.js';
import type { Contender } from './contender.js';

/** Low enough that no ray ends early, as none of ours does. */
const ABSORPTION_PER_MM = 0.002;

function actorOf({ data, dims, indexToWorld, unit }: Volume): vtkVolume {
  const axes = [0, 1, 2].map((axis) => column(indexToWorld, axis));
  const spacing = axes.map(length) as Vec3;
  const image = vtkImageData.newInstance({ spacing, origin: column(indexToWorld, 3) });
  image.setDimensions(dims);
  image.setDirection(Float32Array.from(axes.flatMap(normalize)));
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: data, numberOfComponents: 1 }));

  const mapper = vtkVolumeMapper.newInstance();
  mapper.setInputData(image);
  mapper.setBlendMode(BlendMode.RADON_TRANSFORM_BLEND);
  mapper.setAutoAdjustSampleDistances(false);
  mapper.setSampleDistance(spacing[0]);
  mapper.setMaximumSamplesPerRay(4000);

  const absorption = vtkPiecewiseFunction.newInstance();
  absorption.addPoint(unit === 'hu' ? -1000 : 0, 0);
  absorption.addPoint(unit === 'hu' ? 3000 : 4, 4 * ABSORPTION_PER_MM);
  const grey = vtkColorTransferFunction.newInstance();
  grey.addRGBPoint(0, 1, 1, 1);
  grey.addRGBPoint(1, 0, 0, 0);

  const actor = vtkVolume.newInstance();
  actor.setMapper(mapper);
  actor.getProperty().setScalarOpacity(0, absorption);
  actor.getProperty().setRGBTransferFunction(0, grey);
  actor.getProperty().setInterpolationTypeToLinear();
  return actor;
}

/** vtk.js's Radon blend mode, with one sample for each voxel width along the ray. */
export function createVtkRadon(volume: Volume, pixels: number): Contender {
  const renderer = vtkRenderer.newInstance({ background: [0, 0, 0] });
  const window = vtkRenderWindow.newInstance();
  const view = vtkOpenGLRenderWindow.newInstance();
  window.addRenderer(renderer);
  window.addView(view);
  view.setSize(pixels, pixels);
  vtkRenderWindowInteractor.newInstance().setView(view);
  renderer.addVolume(actorOf(volume));
  const gl = view.get3DContext({}) as WebGL2RenderingContext;
  const rgba = new Uint8Array(4 * pixels * pixels);

  return {
    async run({ source, center, v, height }) {
      const camera = renderer.getActiveCamera();
      camera.setPosition(...source!);
      camera.setFocalPoint(...center);
      camera.setViewUp(...scale(v, -1));
      camera.setViewAngle((360 / Math.PI) * Math.atan((height * length(v)) / 2 / length(subtract(center, source!))));
      renderer.resetCameraClippingRange();
      view.traverseAllPasses();
      gl.readPixels(0, 0, pixels, pixels, gl.RGBA, gl.UNSIGNED_BYTE, rgba);
      // Its rows run upwards, and it looks from the source where we look from the detector.
      return new Uint8Array(pixels * pixels).map((_, i) => rgba[rgba.length - 4 - 4 * i]);
    },
    dispose: () => gl.getExtension('WEBGL_lose_context')?.loseContext(),
  };
}
