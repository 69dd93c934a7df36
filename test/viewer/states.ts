// A walk through every state that the viewer can show, for checks that must hold in all of them.
import { cArm } from '../../src/geometry/c-arm.js';
import { encodePng } from '../../src/io/write/png.js';
import { beamItem, planFile, structureFile } from '../radiotherapy/support.js';
import { BEAD, BODY, dicomSeries, LABELS, nrrd } from './scans.js';
import type { User } from './use-viewer.js';

/** Called while the viewer is in the named state. */
export type Visit = (state: string) => Promise<unknown>;

const file = (name, bytes) => ({ name, bytes: typeof bytes === 'string' ? Buffer.from(bytes) : bytes });
const SIDE = 48;
const picture = (name) => {
  const data = new Uint8ClampedArray(4 * SIDE * SIDE).map((_, i) => (i % 4 === 3 ? 255 : ((i >> 2) * 7) % 251));
  return file(name, encodePng({ width: SIDE, height: SIDE, data }));
};
const beam = (name, primary) =>
  file(
    name,
    JSON.stringify(
      cArm({ primary, width: SIDE, height: SIDE, pixelSize: 7, sourceToIsocenter: 750, sourceToDetector: 1000 }),
    ),
  );
const arc = beamItem(7, {
  first: { '300a011e': ['DS', 90], '300a011f': ['CS', 'CW'] },
  later: [{ '300a011e': ['DS', 120] }],
});

function stepsOf(user: User, visit: Visit, properties) {
  const { page } = user;
  /** Waits for what shows the state, and visits it. */
  async function reach(state, selector) {
    await page.locator(`drr-viewer ${selector}`).filter({ visible: true }).first().waitFor();
    await visit(state);
  }
  return {
    ...user,
    reach,
    async mount(more = {}) {
      // A hint stays, and a video's encoder is not given up, for as long as a visit takes.
      await page.evaluate(() => kit.holdTimers(1500));
      await user.mount({ backend: 'cpu', ...properties, ...more });
    },
    key: (key) => page.keyboard.press(key),
    async menu(name) {
      await user.press(name);
      await reach(`${name} menu`, '[role=menu]');
      await page.keyboard.press('Escape');
    },
  };
}

/** Each tour starts from a new viewer. A new feature adds its states here. */
export const TOURS: Record<string, (steps: ReturnType<typeof stepsOf>) => Promise<void>> = {
  async opening({ page, mount, reach, drop, key, set, menu, choose }) {
    await mount({ src: null });
    await reach('welcome', '.empty');
    await page.route('**/never.nrrd', () => undefined);
    await page.evaluate(() => void (kit.viewer.src = '/never.nrrd'));
    await reach('loading', '.progress');
    await drop(file('notes.nrrd', 'NRRD0004\nnonsense'));
    await reach('error', '.error');
    await drop(...dicomSeries(1, 'Arterial', 8), ...dicomSeries(2, 'Venous', 8));
    await reach('series picker', '.series');
    await drop(file('stack.nrrd', nrrd(BODY, false)));
    await reach('warning', '.warning');

    await mount();
    await reach('open, table notice', '.table-notice');
    for (const name of ['Open', 'Add', 'Save']) await menu(name);
    await page.locator('.angles').fill('sideways');
    await key('Enter');
    await reach('refused angles', '.angles[aria-invalid]');
    await key('Escape');
    await choose('Add', 'Round field');
    await reach('collimator', '.collimator');
    await choose('Add', 'Second view');
    await reach('second view', '.pane-bar');
    await set({ controls: 'none' });
    await reach('no controls', '.surface');
  },

  async video({ mount, choose, reach, key, holdBack }) {
    await mount();
    const release = await holdBack('**/io/write/gif.*');
    await choose('Save', 'Orbit as GIF');
    await reach('making a video', '.message.video progress[max]');
    await key('Escape');
    release();
  },

  async keys({ page, mount, reach, key }) {
    await mount();
    await page.locator('.surface').press('r');
    for (const name of ['Enter', 'ArrowRight']) await key(name);
    await reach('cursor and ruler', '.ruler');
    await key('?');
    await reach('list of keys', '.key-list .card');
  },

  async settings({ page, mount, reach, drop, press, openFolder }) {
    await mount({ landmarks: [{ position: BEAD, label: 'Bead' }] });
    await drop(file('box_seg.nrrd', nrrd(LABELS)), file('names.tsv', '1\tbead\n2\tcyst\n'));
    await page.waitForFunction(() => kit.viewer.structures.length);
    await page.evaluate(() => void (kit.viewer.structures = [{ id: 1, mode: 'tint', outline: true }]));
    await reach('labels', '.outlines');
    for (const folder of ['Labels', 'View', 'Look', 'Landmarks', 'Device', 'Scan']) {
      await openFolder(folder);
      await reach(`settings, ${folder}`, '.settings');
    }
    await press('Voxel size…');
    await reach('spacing form', '.spacing');
    await press('Cancel');
    await openFolder('Scan');
    await press('Air and water…');
    await reach('levels editor', '.levels [role=slider]');
  },

  async bodies({ page, mount, reach, drop, choose, press }) {
    await mount();
    await choose('Add', 'Screw');
    await reach('a screw', '.handles');
    await drop(file('box_seg.nrrd', nrrd(LABELS)), file('names.tsv', '1\tbead\n2\tcyst\n'));
    await page.waitForFunction(() => kit.viewer.structures.length);
    await choose('Add', 'Fill a structure with iodine…');
    await reach('structure picker', '[role=dialog]');
    await press('cyst');
    await reach('a filled structure', '[aria-label^=Iodine]');
    await press('Bodies');
    await reach('bodies, folded', '.folded');
  },

  async xrays({ page, mount, reach, drop, press, onScreen, settled, set, holdBack }) {
    await mount();
    await drop(picture('front.png'));
    await reach('geometry form', '.xray-form');
    await drop(picture('cam1.png'), picture('cam2.png'), beam('cam1.json', 0), beam('cam2.json', 90));
    await reach('two X-rays', '.second .xray');
    await press('Side by side');
    await reach('X-rays side by side', '.xray-beside');
    await press('Blend');
    await press('Points');
    await settled();
    for (const point of [BEAD, [0, 0, 0]]) await page.mouse.click(...(await onScreen(point)));
    await reach('X-rays with a pair', '.pairs path');
    const release = await holdBack('**/register/track.*');
    await press('Align');
    await reach('aligning', '.xrays progress');
    release();
    await reach('result of an alignment', '.verdict');
    await set({ view: 'LAO 30' });
    await reach('away from the X-ray', '.xray-back');
  },

  async plan({ page, mount, reach, drop, menu }) {
    await mount();
    await drop(...dicomSeries(1, 'CT'), file('rs.dcm', structureFile()), file('rp.dcm', planFile([beamItem(3), arc])));
    await reach('plan', '.beam-caption');
    await page.locator('.beams button').last().click();
    for (const closed of await page.locator('.plan details').all()) await closed.evaluate((it) => (it.open = true));
    await reach('an arc', '.player');
    await menu('Save');
  },
};

/** `properties` go to each viewer: `width` and `height`, `strings` and so on. Controls are found by their English names. */
export async function walkStates(user: User, visit: Visit, properties = {}, tours = Object.keys(TOURS)) {
  for (const tour of tours) await TOURS[tour](stepsOf(user, visit, properties));
}
