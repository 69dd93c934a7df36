import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import vtkITKHelper from '@kitware/vtk.js/Common/DataModel/ITKHelper.js';
import { expect, test } from 'vitest';
import { transformPoint, type Vec3 } from '../../src/core/vec.js';
import { fromItkImage, fromVtkImage } from '../../src/volume/from-host.js';
import { invalid, OBLIQUE } from './support.js';

const voxels = (count = 24) => Int16Array.from({ length: count }, (_, i) => 50 * i - 1000);
const near = (point: ArrayLike<number>) => Array.from(point, (mm) => expect.closeTo(mm, 4));

function vtkImage(values?: Int16Array, numberOfComponents = 1) {
  const image = vtkImageData.newInstance();
  image.setExtent(5, 8, -2, 0, 10, 11);
  image.setSpacing([0.5, 2, 3]);
  image.setOrigin([10, -20, 30]);
  image.setDirection(OBLIQUE as any);
  if (values) image.getPointData().setScalars(vtkDataArray.newInstance({ values, numberOfComponents }));
  return image;
}

const itkImage = () => ({
  imageType: { dimension: 3, componentType: 'int16', pixelType: 'Scalar', components: 1 },
  size: [4, 3, 2],
  spacing: [0.5, 2, 3],
  origin: [10, -20, 30],
  // The first column: the index's x runs along the world's y.
  direction: Float64Array.of(0, 0, 1, 1, 0, 0, 0, 1, 0),
  data: voxels(),
});

test('shares the voxels of a vtk.js image, and puts each where vtk.js does', () => {
  const values = voxels();
  const image = vtkImage(values);
  const volume = fromVtkImage(image);
  expect(volume.data).toBe(values);
  expect(volume).toMatchObject({ dims: [4, 3, 2], unit: 'hu' });
  values.forEach((_, n) => {
    const index: Vec3 = [n % 4, (n >> 2) % 3, Math.floor(n / 12)];
    const inExtent: Vec3 = [index[0] + 5, index[1] - 2, index[2] + 10];
    expect(image.computeOffsetIndex(inExtent)).toBe(n);
    expect(transformPoint(volume.indexToWorld, index)).toEqual(near(image.indexToWorld(inExtent)));
  });
  expect(fromVtkImage(image, { unit: 'relative' }).unit).toBe('relative');
});

test('warns where it has to take the values as relative densities', () => {
  const image = vtkImage(voxels().map((hu) => hu + 1024));
  expect(fromVtkImage(image)).toMatchObject({ unit: 'relative', warnings: [{ code: 'not-hounsfield' }] });
  expect(fromVtkImage(image, { unit: 'relative' }).warnings).toEqual([]);
});

test("reads an ITK-Wasm image's direction row by row, as vtk.js's converter does", () => {
  const image = itkImage();
  const volume = fromItkImage(image);
  expect(volume.data).toBe(image.data);
  expect(transformPoint(volume.indexToWorld, [2, 0, 0])).toEqual([10, -19, 30]);
  const converted = vtkITKHelper.convertItkToVtkImage(image as any)!;
  expect(volume.indexToWorld).toEqual(near(converted.getIndexToWorld()));
  expect(fromItkImage({ ...image, direction: { data: image.direction } })).toEqual(volume);
});

test('names what is wrong with an image', () => {
  const fails = (call: () => unknown, error: object) => expect(call).toThrow(expect.objectContaining(error));
  fails(() => fromVtkImage(vtkImage()), invalid(/no voxels/));
  fails(() => fromVtkImage({ imageData: vtkImage() } as any), invalid(/pass its imageData/));
  fails(() => fromVtkImage(vtkImage(voxels(72), 3)), { code: 'not-a-volume' });
  fails(() => fromItkImage({ image: itkImage() } as any), invalid(/pass its image/));
  fails(() => fromItkImage({ ...itkImage(), size: [4, 6] }), { code: 'not-a-volume' });
  fails(() => fromItkImage({ ...itkImage(), data: null }), invalid(/no voxels/));
  fails(() => fromItkImage({ ...itkImage(), spacing: [1, NaN, 1] }), invalid(/finite/));
});
