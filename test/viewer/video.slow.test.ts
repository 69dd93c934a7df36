// The viewer's videos, as FFmpeg reads them.
import { describe, expect, test } from 'vitest';
import { cArm } from '../../src/geometry/c-arm.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { radiograph } from '../../src/radiograph/radiograph.js';
import { geometryOf, scanBoundsOf } from '../../src/viewer/camera/camera.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { decodeVideo, hasFfmpeg, isRed, isYellow, levelErrors, middleOf, pixelsWhere } from '../io/support/ffmpeg.js';
import { beamItem, planFile, positions } from '../radiotherapy/support.js';
import { axeFindings } from './axe.js';
import { BEAD, body, LABELS, nrrd } from './scans.js';
import { eventually, near, useViewer } from './use-viewer.js';

const { user } = useViewer();
const OPTIONS = { width: 281, height: 201, controls: ['save'], backend: 'cpu', keepTable: true };
const volume = createVolume(body());
const json = (name, value) => ({ name, bytes: Buffer.from(JSON.stringify(value)) });
const beam = (primary, more = {}) =>
  cArm({ primary, width: 121, height: 91, pixelSize: 3, sourceToDetector: 1000, sourceToIsocenter: 750, ...more });

async function saved(item) {
  const { name, path } = await user.save(item);
  return { name, ...decodeVideo(path) };
}
const onScreen = async () => ({
  ...(await user.get('geometry')),
  rgba: await user.page.evaluate(() => [...kit.pixels()]),
});

/**
 * In the window of every tenth view that has the ninth lowest white. With no detail, a look's scale and shift can give
 * any view the window of another.
 */
async function inHeldWindow(orbit, steps, look) {
  const projector = await createProjector(volume);
  const metered = await Promise.all(
    orbit.filter((_, k) => k % 10 === 0).map((view) => radiograph(projector, view, look)),
  );
  const held = metered.map(({ window }) => window).sort((a, b) => a.high - b.high)[8];
  const pictures: any[] = [];
  for (const geometry of steps.map((k) => orbit[k])) {
    const { low, high } = (await radiograph(projector, geometry, look)).window;
    const windowScale = (held.high - held.low) / (high - low);
    const windowShift = (held.low + held.high - low - high) / 2 / (high - low);
    pictures.push({ windowScale, ...(await radiograph(projector, geometry, { ...look, windowScale, windowShift })) });
  }
  projector.dispose();
  return pictures;
}

/** Makes the page's encoder refuse some codecs, or accept them and then fail at the third frame. */
const breakEncoder = (refused, failing = '^$') =>
  user.page.evaluate(
    ([refused, failing]) => {
      const Real: typeof VideoEncoder = ((globalThis as any).RealEncoder ??= VideoEncoder);
      globalThis.VideoEncoder = class extends Real {
        left = Infinity;
        static isConfigSupported = async (config) =>
          new RegExp(refused).test(config.codec) ? { supported: false } : Real.isConfigSupported(config);
        configure(config) {
          if (new RegExp(failing).test(config.codec)) this.left = 2;
          super.configure(config);
        }
        encode(frame, options) {
          if (!this.left--) this.close();
          super.encode(frame, options);
        }
      };
    },
    [refused, failing],
  );

describe.runIf(hasFfmpeg)('as FFmpeg reads it', () => {
  test('an orbit is one turn in one window, and leaves the view as it was', async () => {
    const look = { detail: 0 };
    await user.mount({ ...OPTIONS, look, view: 'RAO 30' });
    const [view, before, changes] = [await user.get('view'), await onScreen(), await user.count('drr-change')];
    const size = { width: before.width, height: before.height, density: 1 };
    const steps = [0, 40, 119];
    const views = Array.from({ length: 120 }, (_, k) =>
      geometryOf({ ...view, primary: -30 + 3 * k }, scanBoundsOf(volume), size),
    );
    const expected = await inHeldWindow(views, steps, look);
    expect(Math.abs(expected[1].windowScale - expected[0].windowScale)).toBeGreaterThan(0.05);

    const gif = await saved('Orbit as GIF');
    expect(gif).toMatchObject({ name: 'drr-orbit.gif', width: 281, height: size.height, seconds: 6 });
    steps.forEach((k, i) => expect(levelErrors(gif.frames[k], gif.width, expected[i]).largest).toBeLessThanOrEqual(1));

    const video = await saved('Orbit as video');
    expect(video).toMatchObject({ name: expect.stringMatching(/^drr-orbit\.(mp4|webm)$/), width: 282, seconds: 6 });
    expect([video.frames.length, gif.frames.length, video.color_range]).toEqual([120, 120, 'tv']);
    steps.forEach((k, i) => expect(levelErrors(video.frames[k], 282, expected[i]).mean).toBeLessThan(1));
    expect([...video.frames[0].subarray(0, 3)]).toEqual([0, 0, 0]);
    expect([await user.get('view'), await onScreen(), await user.count('drr-change')]).toEqual([view, before, changes]);
  });

  test("a file's views have the tints, outlines and bodies, in the first format that works", async () => {
    await user.mount({
      ...OPTIONS,
      backend: 'webgl2',
      width: 560,
      height: 400,
      controls: ['save', 'open', 'add', 'bodies'],
    });
    await user.act(() => user.drop({ name: 'labels.nrrd', bytes: nrrd(LABELS) }));
    await user.set({ structures: [{ id: 1, mode: 'tint' }] });
    const views = [beam(0), beam(40), beam(80, { width: 40, height: 91, pixelSize: [6, 3] }), beam(120)];
    await user.act(() => user.drop(json('views.json', views)));
    const item = "The file's views as video";
    await breakEncoder('avc');
    const webm = await saved(item);
    expect(webm).toMatchObject({ name: 'drr-views.webm', codec_name: 'vp9', seconds: 0.4 });

    await breakEncoder('^$', '.');
    const gif = await saved(item);
    expect([gif.name, await user.hint()]).toEqual(['drr-views.gif', expect.stringContaining('saved as a GIF')]);
    const isTinted = (red, green, blue) => Math.max(red, green, blue) - Math.min(red, green, blue) > 25;
    for (const { frames, width } of [webm, gif]) {
      const beads = frames.map((frame) => middleOf(pixelsWhere(frame, width, isTinted)));
      expect(beads).toEqual([0, 40, 80, 120].map((primary) => near(projectPoint(beam(primary), BEAD), 1.5)));
    }
    await breakEncoder('^$');

    // Views that are all alike have the window of the one on screen.
    await user.page.evaluate(
      () =>
        (kit.viewer.structures = [
          { id: 1, mode: 'tint' },
          { id: 2, outline: true },
        ]),
    );
    await user.act(() => user.choose('Add', 'Screw'));
    await user.act(() => user.drop(json('twice.json', [beam(20), beam(20)])));
    const [rgba] = decodeVideo((await user.save('PNG')).path).frames;
    const { mean, largest } = levelErrors((await saved("The file's views as GIF")).frames[1], 121, {
      ...beam(20),
      rgba,
    });
    expect(mean).toBeLessThan(0.5);
    expect(largest).toBeLessThan(16);
  });

  test('an arc has its field, and its slab turns with it', async () => {
    const arc = beamItem(7, {
      first: { '300a011e': ['DS', 0], '300a011f': ['CS', 'CW'] },
      later: [{ '300a011e': ['DS', 90], ...positions({ ASYMX: [-5, 5] }) }],
    });
    await user.mount({ ...OPTIONS, width: 560, height: 400, controls: ['save', 'beams', 'open'] });
    await user.act(() => user.drop({ name: 'plan.dcm', bytes: planFile([beamItem(3), arc]) }));
    await user.press('Save');
    await eventually(() => user.text('.menu.save')).toContain('Orbit as GIF');
    expect(await user.text('.menu.save')).not.toMatch(/Beam as|Tracked|views as/);
    await user.page.keyboard.press('Escape');
    await user.set({ beam: 7 });
    await user.act(() =>
      user.page
        .getByLabel('Farthest depth')
        .fill('0')
        .then(() => user.page.keyboard.press('Tab')),
    );

    const { name, frames, width } = await saved('Beam as GIF');
    expect([name, frames.length]).toEqual(['drr-beam-7.gif', 41]);
    for (const k of [0, 1]) {
      if (k) await user.act(() => user.page.getByLabel('Control point').fill('1'));
      const [rgba] = decodeVideo((await user.save('PNG with outlines')).path).frames;
      const lit = (frame) => pixelsWhere(frame, width, (red, green, blue) => red === blue && green > 8).length;
      expect(lit(frames[40 * k]) / lit(rgba)).toBeCloseTo(1, 1);
      const [field, expected] = [frames[40 * k], rgba].map((frame) => pixelsWhere(frame, width, isYellow));
      const left = (pixels) => Math.min(...pixels.map(([column]) => column));
      expect([left(field), ...middleOf(field)]).toEqual(near([left(expected), ...middleOf(expected)], 0.6));
    }
  });

  test('tracked frames follow the patient, and one that is not trusted is crossed out', async () => {
    await user.mount({ ...OPTIONS, width: 700, height: 500, controls: ['save', 'xrays'] });
    const geometry = beam(0, { width: 120, height: 120 });
    const frames: number[][] = [];
    for (const shift of [0, 6]) {
      const { origin, ...rest } = body();
      const projector = await createProjector(
        createVolume({ ...rest, origin: [origin[0] + shift, origin[1], origin[2]] }),
      );
      frames.push([...(await projector.project(geometry).finally(() => projector.dispose())).data]);
    }
    await user.act(() =>
      user.page.evaluate(
        ([frames, geometry]) => {
          const image = { width: 120, height: 120, data: frames[0], frames: [...frames, frames[0].map(() => 50)] };
          kit.viewer.xrays = [{ image, geometry }];
        },
        [frames, geometry],
      ),
    );
    await user.press('Track');
    await eventually(() => user.text('.result')).toContain('3 of 3 frames');
    await user.press('Side by side');
    const gif = await saved('Tracked frames as GIF');
    expect(gif).toMatchObject({ name: 'tracked-frames.gif', width: 240, height: 120, seconds: 0.3 });
    const middles = gif.frames.slice(0, 2).map((frame) => {
      const lit = pixelsWhere(frame, 240, (red, green) => red === green && red > 100);
      return [lit.filter(([x]) => x < 120), lit.filter(([x]) => x >= 120)].map((half) => middleOf(half)[0] % 120);
    });
    expect(middles).toEqual([0, 6].map((x) => near(new Array(2).fill(projectPoint(geometry, [x, 0, 0])[0]), 1)));
    expect(pixelsWhere(gif.frames[2], 240, isRed).length).toBeGreaterThan(200);
  });
});

test('Escape, another scan and removal each stop it, with no file and no error', async () => {
  await user.mount({ ...OPTIONS, width: 800, height: 600 });
  const downloads: unknown[] = [];
  user.page.on('download', (download) => downloads.push(download));
  const line = user.page.locator('.message.video');
  const focused = () => user.page.evaluate(() => kit.viewer.shadowRoot.activeElement?.ariaLabel);
  async function begin() {
    await user.choose('Save', 'Orbit as video');
    await eventually(() => line.locator('progress').evaluate((bar: any) => bar.value)).toBeGreaterThan(0);
  }
  // An encoder that never answers, and is never given up, holds the line on screen for as long as axe needs.
  const stalled = user.page.evaluate(async () => {
    kit.holdTimers(10_000);
    const ask = VideoEncoder.isConfigSupported;
    await new Promise((asked) => (VideoEncoder.isConfigSupported = () => new Promise(() => asked(undefined))));
    VideoEncoder.isConfigSupported = ask;
  });
  await user.choose('Save', 'Orbit as video');
  await stalled;
  expect(await axeFindings(user.page, 'drr-viewer')).toEqual([]);
  expect(await focused()).toBe('Cancel the video');
  await user.page.keyboard.press('Escape');
  expect([await line.count(), await focused()]).toEqual([0, 'Save']);

  await begin();
  await user.act(() => user.page.evaluate(() => (kit.viewer.volume = { ...kit.volume })));
  expect([await line.count(), await user.hint()]).toEqual([0, expect.stringContaining('was stopped')]);

  await begin();
  await user.page.evaluate(() => kit.viewer.remove());
  await eventually(() => user.page.workers().length).toBe(0);
  expect([downloads, await user.count('drr-error')]).toEqual([[], 0]);
});
