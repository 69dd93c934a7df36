import { expect, test } from 'vitest';
import { detailsOf } from '../../src/core/error.js';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { imageGeometry } from '../../src/register.js';
import { expectNear, refusal } from '../geometry/random-views.js';
import { imageFile, openPlan, planFile } from '../radiotherapy/support.js';

const image = (tags, known = {}) => ({ name: 'a.dcm', width: 5, height: 3, dicomHeader: imageFile(tags), ...known });
const notesOf = ({ warnings }) => warnings.map(({ message }) => message).join(' ');

/** At LAO 90, unless `changes` say otherwise. */
const angiogram = (changes) =>
  image(
    {
      '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.12.1'],
      '00080060': ['CS', 'XA'],
      '00181110': ['DS', 1000],
      '00181111': ['DS', 700],
      '00181164': ['DS', [1, 1]],
      '00181510': ['DS', 90],
      ...changes,
    },
    { sourceToDetector: 1000, pixelSize: [1, 1] },
  );

test.each([
  ['Table Motion', { '00181134': ['CS', 'DYNAMIC'] }],
  ['Detector Primary Angle', { '00181530': ['DS', 10] }],
  ['Field of View Horizontal Flip', { '00187034': ['CS', 'YES'] }],
  ['contradicts', { '00181508': ['CS', 'COLUMN'], '00185101': ['CS', 'RL'] }],
  ['is not a number', { '00181510': ['DS', 'left'] }],
])('tags that are refused give no other view: %s', async (cause, changes) => {
  for (const view of [undefined, 'AP'] as const)
    await expect(imageGeometry(angiogram(changes), { view })).rejects.toEqual(refusal(cause));
});

test("the tags' angles hold where only the detector's pixel size is missing", async () => {
  const xray = angiogram({ '00181164': undefined });
  await expect(imageGeometry(xray)).rejects.toEqual(refusal('give pixelSize'));
  expectNear((await imageGeometry(xray, { pixelSize: 1 })).geometries[0].source, [-700, 0, 0]);
});

test('AP is assumed for a file that names no view, but not for one that names another', async () => {
  expect(notesOf(await imageGeometry(angiogram({ '00181510': undefined })))).toContain('taken to be AP');
  const lateral = angiogram({ '00181510': undefined, '00185101': ['CS', 'LATERAL'] });
  const error = await imageGeometry(lateral).catch((error) => error);
  expect([error, detailsOf(error).needs]).toEqual([refusal('View Position'), ['view']]);
  expectNear((await imageGeometry(lateral, { view: 'left-lateral' })).geometries[0].source, [-750, 0, 0]);
});

test.each([
  [{}, {}, ['HFS', 'couch']],
  [{ '300a0122': ['DS', 0] }, {}, ['HFS']],
  [{ '00185100': ['CS', 'FFS'] }, {}, ['couch']],
  [{ '00200020': ['CS', 'R\\H'] }, {}, ['couch']],
  [{ '300a0122': ['DS', 0] }, { patientPosition: 'FFS' }, []],
])('a lone RT Image says what it assumes of the setup: %#', async (tags, options, assumed) => {
  expect(notesOf(await imageGeometry(image(tags), options)).match(/HFS|couch/g) ?? []).toEqual(assumed);
});

test("an RT Image has the couch angle of its plan's beam, and without a beam says that it has none", async () => {
  const notes = async (tags) => notesOf(await openPlan({ plan: planFile(), image: imageFile(tags) }));
  expect(await notes({})).not.toContain('couch angle');
  expect(await notes({ '300c0006': undefined })).toContain('couch angle');
});

test("an error's details come back from the worker", async () => {
  expect(detailsOf(await loadVolume(planFile()).catch((error) => error))).toEqual({ hasPlan: true });
});
