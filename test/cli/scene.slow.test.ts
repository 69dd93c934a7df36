import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { beforeAll, expect, test, vi } from 'vitest';
import { createProjector, cutStructure, fillStructure, loadLabels, loadVolume } from '../../src/index.js';
import { floatsOf, metaImage } from '../geometry/blobs.js';
import { ballMesh, boxMesh, largestDifference, limb, poseOf } from '../scene/kit.js';
import { tool } from '../support/outside.js';
import { useCommand } from './command.js';

vi.setConfig({ testTimeout: 180_000 });
const { path, run } = useCommand();
const parallel = tool('parallel');

const SIZE = '--width 24 --height 18 --pixel-size 9';
const read = (name: string) => readFileSync(path(name));
const write = (name: string, json: unknown) => writeFileSync(path(name), JSON.stringify(json));
const sceneOf = (...bodies) => ({ format: 'skiagram-scene', version: 1, bodies });
const box = boxMesh([30, 20, 10]);
const ball = { ball: { diameter: 20 }, material: 'steel' };

beforeAll(() => {
  const volume = limb();
  writeFileSync(path('limb.mha'), metaImage({ ...volume, data: Float32Array.from(volume.data) }));
  writeFileSync(path('map.mha'), metaImage({ ...volume, data: Float32Array.from(volume.data, (hu) => +(hu > 500)) }));
  const lines = (tag, values) => values.flatMap((_, i) => (i % 3 ? [] : `${tag} ${values.slice(i, i + 3).join(' ')}`));
  const centimetres = [...box.positions].map((mm) => mm / 10);
  const corners = [...box.triangles].map((k) => k + 1);
  writeFileSync(path('box.obj'), [...lines('v', centimetres), ...lines('f', corners)].join('\n'));
  write('ball.json', sceneOf(ball));
});

test('a scene file and a sequence give what the library gives', async () => {
  const iodine = { iodineMgPerMl: 100 };
  const turned = { rotation: [10, 20, 30], translation: [5, 0, -9] };
  const plate = { mesh: 'box.obj', unit: 'cm', material: 'titanium', pose: turned };
  write('scene.json', sceneOf(plate, ball, { cut: [1] }, { fill: [1], material: iodine }));
  const moved = poseOf([20, 0, 10], [0, 30, 0]);
  write('poses.json', [Array(4).fill(null), [null, { translation: [0, 0, 40] }, moved, null]]);
  const command = `render limb.mha --labels map.mha --scene scene.json --poses poses.json --orbit 2 --arc 180 ${SIZE}`;
  const { status, stderr } = await run(`${command} -o run/v.raw`);
  expect(status, stderr).toBe(0);

  const volume = await loadVolume(new File([read('limb.mha')], 'limb.mha'));
  const labels = await loadLabels(new File([read('map.mha')], 'map.mha'), { volume });
  const { body, remainder } = await cutStructure(volume, labels, { structures: [1] });
  const projector = await createProjector({
    bodies: [
      { mesh: box, material: 'titanium', pose: poseOf(turned.translation, turned.rotation) },
      { mesh: ballMesh(ball.ball), material: 'steel' },
      { volume: body },
      await fillStructure(labels, { structures: [1], material: iodine }),
      { volume: remainder },
    ],
  });
  for (const index of [0, 1, 2, 3]) {
    const poses = index < 2 ? undefined : [null, poseOf([0, 0, 40]), moved, null, null];
    const { data } = await projector.project(JSON.parse(String(read(`run/v-000${index}.json`))), { poses });
    expect(largestDifference(floatsOf(read(`run/v-000${index}.raw`)), data)).toBeLessThan(0.01);
  }
  projector.dispose();
});

test.skipIf(!parallel)('shards under GNU parallel write the files of the whole run', async () => {
  write('still.json', Array(5).fill(null));
  const command = `render limb.mha --scene ball.json --poses still.json --look fluoroscopy --labels map.mha --masks ${SIZE}`;
  const shards = (words: string, count: number) =>
    promisify(execFile)(
      parallel!,
      [process.execPath, 'dist/cli.js', ...`${words} --shard {}/${count} :::`.split(' '), ...'123'.slice(0, count)],
      { cwd: path(), env: { ...process.env, HOME: path() } },
    );
  expect((await run(`${command} -o whole/v.png`)).status).toBe(0);
  const { stdout } = await shards(`${command} -o parts/v.png`, 3);
  expect(stdout.match(/v-\d+\.png/g)).toHaveLength(5);
  expect(readdirSync(path('parts'))).toEqual(readdirSync(path('whole')));
  for (const name of readdirSync(path('whole'))) expect(read(`parts/${name}`), name).toEqual(read(`whole/${name}`));
  // The same view each time, so only the noise differs.
  expect(read('whole/v-0001.png')).not.toEqual(read('whole/v-0000.png'));

  await shards(`render limb.mha --orbit 2 ${SIZE} -o series/v.dcm`, 2);
  const [first, second] = [0, 1].map((k) => new Set(String(read(`series/v-000${k}.dcm`)).match(/2\.25\.\d{30,}/g)));
  // The study and the series, and neither image's own UID.
  expect([...first].filter((uid) => second.has(uid)).length).toBeGreaterThanOrEqual(2);
  expect(first).not.toEqual(second);
});

test('the views of an orbit share their noise, unless it is asked to vary', async () => {
  const command = `render limb.mha --orbit 2 --look fluoroscopy ${SIZE}`;
  await Promise.all([
    run(`${command} -o same/v.png`),
    run(`${command} --vary-noise -o varied/v.png`),
    run(`render limb.mha --primary 180 --look fluoroscopy ${SIZE} -o single.png`),
  ]);
  expect(read('same/v-0001.png')).toEqual(read('single.png'));
  expect(read('varied/v-0000.png')).toEqual(read('same/v-0000.png'));
  expect(read('varied/v-0001.png')).not.toEqual(read('same/v-0001.png'));
});

test.each([
  ['--shard 0/4', '--shard needs I/N'],
  ['--scene ball.json --poses two.json --paired --orbit 3', 'not 3 and 2'],
  ['--scene gone.json', 'gone.stl cannot be read'],
  ['--scene two.json', 'two.json: It is no scene file'],
  ['--poses two.json --labels map.mha --masks', 'Masks do not follow poses'],
])('%s is refused', async (words, message) => {
  write('two.json', [null, { translation: [1, 0, 0] }]);
  write('gone.json', sceneOf({ mesh: 'gone.stl', material: 'bone' }));
  const { status, stderr } = await run(`render limb.mha -o refused/v.png ${words}`);
  expect([status !== 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});
