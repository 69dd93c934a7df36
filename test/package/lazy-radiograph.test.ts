import { expect, test } from 'vitest';
import { createProjector, createVolume, fitView, radiograph } from '../../src/index.js';
import { radiograph as direct } from '../../src/radiograph/radiograph.js';

test('the public radiograph takes its arguments as they are at the call', async () => {
  const data = Float32Array.from({ length: 8 ** 3 }, (_, i) => (i % 7) / 4);
  const volume = createVolume({ data, dims: [8, 8, 8], spacing: [9, 9, 9] });
  const projector = await createProjector(volume);
  const [geometry, look, options] = [fitView(volume, { width: 24 }), { kvp: 60 }, { oversampling: 2 }];
  const expected = await direct(projector, geometry, look, options);

  const pending = radiograph(projector, geometry, look, options);
  geometry.center[0] += 20;
  look.kvp = 120;
  options.oversampling = 1;
  expect(await pending).toEqual(expected);
  expect(await radiograph(projector, geometry, look, options)).not.toEqual(expected);
  projector.dispose();
});
