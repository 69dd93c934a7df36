import { zipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { version } from '../../package.json';
import { readGeometry, toAstra, toPlastimatch, toRtk } from '../../src/conventions.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { edgeLetters } from '../../src/geometry/edge-letters.js';
import { linac } from '../../src/geometry/linac.js';
import { gridCenter } from '../../src/geometry/views.js';
import { encodePfm } from '../../src/io/write/pfm.js';
import { encodeTiff } from '../../src/io/write/tiff.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { radiograph } from '../../src/radiograph/radiograph.js';
import { beamView, loadPlan } from '../../src/radiotherapy.js';
import { floatsOf, lumpyBody, metaImage, relativeL1, sampled } from '../geometry/blobs.js';
import { expectNear } from '../geometry/random-views.js';
import { both, liver, nifti, voxels } from '../labels/support.js';
import { ctSeries, ctSlice, dicom } from '../io/support/dicom.js';
import { beamItem, planFile, structureFile } from '../radiotherapy/support.js';
import { tool } from '../support/outside.js';
import { detach, serve, useCommand } from './command.js';

const { path, start, run } = useCommand();
const [convert, script] = ['convert', 'script'].map(tool);

const body = lumpyBody();
const isocenter = gridCenter(body);
const detector = { isocenter, sourceToIsocenter: 1000, sourceToDetector: 1500, width: 24, height: 18, pixelSize: 9 };
const SIZE = '--width 24 --height 18 --pixel-size 9';

const read = (name: string) => readFileSync(path(name));
const json = (name: string) => JSON.parse(String(read(name)));
const expectImage = (name: string, view: any, options = {}) =>
  expect(relativeL1(floatsOf(read(name)), projectReference(body, view, options).data)).toBeLessThan(1e-4);

async function succeed(args: string | string[]) {
  const { status, stdout, stderr } = await run(args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

beforeAll(() => writeFileSync(path('body.mha'), metaImage(body)));

test('--version, --help, and a shebang', async () => {
  expect(await succeed('--version')).toBe(`${version}\n`);
  expect(await succeed('--help')).toMatch(/skiagram view[^]*skiagram info[^]*skiagram render/);
  expect(String(read('dist/cli.js'))).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test('the converters are in no file that "skiagram" loads', () => {
  const loaded = (entry: string) => {
    const names = new Set([entry]);
    for (const name of names) {
      for (const [, next] of String(read(`dist/${name}`)).matchAll(/(?:from|import) ?"\.\/([^"]+)"/g)) names.add(next);
    }
    return [...names].map((name) => read(`dist/${name}`)).join();
  };
  const converters = /RTKThreeDCircularGeometry|Extrinsic|parallel3d_vec|Positioner Primary Angle/g;
  expect(new Set(loaded('conventions.js').match(converters)).size).toBe(4);
  expect(loaded('skiagram.js').match(converters)).toBeNull();
});

test('the manual has every option', async () => {
  const manual = readFileSync(new URL('../../docs/command-line.md', import.meta.url), 'utf8');
  const help = await Promise.all(['view', 'info', 'render', 'register'].map((name) => succeed(`${name} --help`)));
  const flags = (text: string) => [...new Set(text.match(/--[a-z][a-z-]+/g))].sort();
  // The last two are Slurm's, in an example.
  expect(flags(manual)).toEqual(flags(`${help.join()} --help --version --array --wrap`));
});

test.each([
  ['', 2, 'A command is needed'],
  ['info', 2, 'INPUT'],
  ['info body.mha --jsno', 2, '--jsno'],
  ['render body.mha -o a.jpg', 2, '.png'],
  ['render body.mha -o a.png --primary --mirror', 2, '--primary needs a number'],
  ['render body.mha -o a.png --isocenter 1,2', 2, 'X,Y,Z'],
  ['render body.mha -o a.png --view PA --gantry 3', 2, '--view and --gantry'],
  ['render body.mha -o a.tif --look bone', 2, 'exact integral'],
  ['info absent.nii', 1, 'absent.nii cannot be read: no such file'],
  ['info package.json', 1, 'package.json'],
  ['render body.mha -o new/deep/a.png --geometry package.json', 1, 'package.json: A geometry needs'],
  ['render package.json -o a.png --geometry body.mha', 1, 'body.mha: This is no geometry file'],
  ['render body.mha -o body.mha/a.png', 1, 'cannot be written'],
  ['view body.mha', 1, 'npm run build'],
])('"%s" fails with one line, and leaves nothing', async (args, status, mention) => {
  const before = readdirSync(path());
  const result = await run(args);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^skiagram: .*\n$/) });
  expect(result.stderr).toContain(mention);
  expect(readdirSync(path())).toEqual(before);
});

describe('info', () => {
  test('describes the scan, in words and as JSON', async () => {
    const text = await succeed('info body.mha');
    expect(text).toMatch(/64 × 56 × 48 voxels[^]*2 × 2.25 × 2.5 mm[^]*toward L, P, H[^]*-1000 to \d+ HU/);
    const { stdout } = await run('info body.mha --json');
    expect(JSON.parse(stdout)).toMatchObject({
      dims: body.dims,
      indexToWorld: body.indexToWorld,
      spacing: [2, 2.25, 2.5],
      orientation: ['L', 'P', 'H'],
      unit: 'hu',
      range: [-1000, (body.data as Float32Array).reduce((a, b) => Math.max(a, b))],
      warnings: [],
    });
  });

  test('takes a header with its data, a folder, a zip or a URL', async () => {
    const { header, data } = detach(metaImage(body), 'data/body.raw');
    mkdirSync(path('pair/data'), { recursive: true });
    writeFileSync(path('pair/body.mhd'), header);
    writeFileSync(path('pair/data/body.raw'), data);
    writeFileSync(path('body.zip'), zipSync({ 'a/body.mha': read('body.mha') }));
    const origin = await serve((request, response) =>
      response.end(request.headers['x-key'] === 'k' ? read('body.mha') : ''),
    );
    writeFileSync(path('pair/header.txt'), header);
    expect(await succeed('info pair/header.txt')).toContain('64 × 56 × 48');
    rmSync(path('pair/header.txt'));
    for (const input of ['pair/body.mhd', 'pair', 'body.zip', `${origin}/scan --header x-key:k`]) {
      expect(await succeed(`info ${input}`)).toContain('64 × 56 × 48');
    }
    expect((await run('render pair/body.mhd -o pair/data/body.raw')).stderr).toContain('also an input');
  });

  // The file is sparse, which NTFS would not make it.
  test.skipIf(process.platform === 'win32')('reads a file of more than 4 GiB', async () => {
    const { header, data } = detach(metaImage(body), 'large.raw');
    writeFileSync(path('large.mhd'), header.replace('ElementDataFile', 'HeaderSize = -1\nElementDataFile'));
    writeFileSync(path('large.raw'), '');
    truncateSync(path('large.raw'), 2 ** 32 + 2 ** 20);
    appendFileSync(path('large.raw'), data);
    const range = async (name: string) => JSON.parse((await run(`info ${name} --json`)).stdout).range;
    expect(await range('large.mhd')).toEqual(await range('body.mha'));
  });

  test('rescales by --air and --water', async () => {
    const ramp = sampled({ dims: [3, 2, 2], spacing: [1, 1, 1], origin: [0, 0, 0] }, () => 30);
    ramp.data.set([10, 30, 50]);
    writeFileSync(path('ramp.mha'), metaImage(ramp));
    const report = JSON.parse(await succeed('info ramp.mha --air 10 --water 30 --json'));
    expect(report).toMatchObject({ unit: 'hu', range: [-1000, 1000], levels: { air: 10, water: 30 } });
    expect((await run('info ramp.mha --air 10 --unit hu')).stderr).toMatch(/--unit and --air cannot/);
  });

  test('lists several series, and shows warnings', async () => {
    const ones = sampled({ dims: [3, 4, 5], spacing: [1, 1, 1], origin: [0, 0, 0] }, () => 1);
    writeFileSync(path('ones.mha'), metaImage(ones));
    const { series } = JSON.parse(await succeed('info body.mha ones.mha --json'));
    expect(series.map(({ slices }: any) => slices).sort()).toEqual([48, 5]);
    expect(await succeed('info body.mha ones.mha --series ones.mha')).toMatch(/3 × 4 × 5[^]*Warning +not-hounsfield/);
    expect((await run('render body.mha ones.mha -o a.png')).stderr).toMatch(/--series.*ones.mha/);
  });
});

describe('render', () => {
  test('.raw, .tif and .pfm hold the exact integral', async () => {
    const options = `--primary -30 --secondary=20 --roll 10 --offset -7,4 --method gjp-spline --oversampling 2 ${SIZE}`;
    for (const type of ['raw', 'tif', 'pfm']) {
      expect(await succeed(`render body.mha -o a.${type} ${options}`)).toBe(`a.${type}  24 × 18\n`);
    }
    const view = cArm({ ...detector, primary: -30, secondary: 20, roll: 10, offset: [-7, 4] });
    expectImage('a.raw', view, { method: 'gjp-spline', oversampling: 2 });
    const image = { width: 24, height: 18, data: floatsOf(read('a.raw')), pixelSize: [9, 9] as [number, number] };
    expect(read('a.tif')).toEqual(Buffer.from(encodeTiff(image)));
    expect(read('a.pfm')).toEqual(Buffer.from(encodePfm(image)));
  });

  test.skipIf(!convert)(".png and .dcm hold the library's radiograph", async () => {
    writeFileSync(path('look.json'), '{ "preset": "bone", "invert": true }');
    const options = `--view ap --look look.json --keep-table --save-geometry ${SIZE}`;
    for (const type of ['png', 'dcm']) await succeed(`render body.mha -o ap.${type} ${options}`);
    const view = json('ap.json');
    expect(view.source[1]).toBe(isocenter[1] - 1000);
    expect(edgeLetters(view).right).toBe('L');
    expect(await readGeometry(read('ap.dcm'))).toEqual([view]);
    const projector = await createProjector(body);
    const { grey } = await radiograph(projector, view, json('look.json'));
    projector.dispose();
    const png = execFileSync(convert!, [path('ap.png'), '-depth', '8', 'gray:-']);
    const dicom = new Uint16Array(new Uint8Array(read('ap.dcm').subarray(-2 * grey.length)).buffer);
    expectNear(
      [...png].map((value) => value / 255),
      [...grey],
      0.51 / 255,
    );
    expectNear(
      [...dicom].map((value) => value / 65535),
      [...grey],
      1e-4,
    );
  });

  test('the table is out of the radiograph and in the integral, unless asked', async () => {
    const onTable = sampled({ dims: [80, 80, 24], spacing: [4, 4, 4], origin: [-158, -158, 0] }, ([x, y]) =>
      Math.hypot(x, 1.3 * y) < 110 ? 30 : Math.abs(y - 124) < 3 && Math.abs(x) < 150 ? 400 : -1000,
    );
    writeFileSync(path('table.mha'), metaImage(onTable));
    const image = async (type: string, flag = '') => {
      await succeed(`render table.mha -o t.${type} --view left-lateral --width 48 ${flag}`);
      return read(`t.${type}`).toString('hex');
    };
    const [png, raw] = [await image('png'), await image('raw')];
    expect(await image('png', '--remove-table')).toBe(png);
    expect(await image('png', '--keep-table')).not.toBe(png);
    expect(await image('raw', '--keep-table')).toBe(raw);
    expect(await image('raw', '--remove-table')).not.toBe(raw);
  });

  test('an orbit writes numbered files of one size, each with its geometry', async () => {
    await succeed('render body.mha -o orbit/v.raw --orbit 3 --arc 180 --gantry 10 --couch 20 --width 20');
    const stems = ['v-0000', 'v-0001', 'v-0002'];
    expect(readdirSync(path('orbit'))).toEqual(stems.flatMap((stem) => [`${stem}.json`, `${stem}.raw`]));
    const { height, u } = json('orbit/v-0000.json');
    for (const [index, stem] of stems.entries()) {
      const view = linac({
        ...detector,
        gantry: 10 + 60 * index,
        couch: 20,
        width: 20,
        height,
        pixelSize: Math.hypot(...u),
      });
      expectNear(json(`orbit/${stem}.json`), view);
      expectImage(`orbit/${stem}.raw`, view);
    }
  });

  test('--geometry takes JSON, Plastimatch and RTK', async () => {
    const views = [20, 75].map((primary) => cArm({ ...detector, primary, secondary: 15, offset: [9, -18] }));
    writeFileSync(path('g.json'), JSON.stringify(views[0]));
    writeFileSync(path('g.txt'), toPlastimatch(views[1], { isocenter }));
    writeFileSync(path('g.xml'), toRtk(views, { yAxis: 'P' }));
    await succeed('render body.mha -o two.raw --geometry g.json --geometry g.txt --width 24 --height 18');
    await succeed(`render body.mha -o rtk.raw --geometry g.xml --rtk-y P --isocenter 0,0,0 ${SIZE}`);
    for (const stem of ['two', 'rtk']) views.forEach((view, index) => expectImage(`${stem}-000${index}.raw`, view));

    const warning = async (options: string) => (await run(`render body.mha -o w.raw ${options}`)).stderr;
    expect(await warning('--geometry g.json --width 50')).toContain('--width has no effect on g.json');
    expect(await warning('--geometry g.txt')).toContain('g.txt has no image size');
    expect(await warning('--geometry g.json --geometry g.txt')).toContain('g.txt has no image size');
    writeFileSync(path('astra.json'), JSON.stringify(toAstra(views[0])));
    expect(await warning('--geometry astra.json')).toContain('astra.json does not say where its origin is');
    expect(await warning(`--geometry g.xml ${SIZE}`)).toContain('g.xml does not say where its origin is');
    expect(await warning(`--isocenter 0,0,5000 ${SIZE}`)).toContain('no ray meets the scan');
  });

  test('--patient-orientation hangs an X-ray whose field of view is flipped', async () => {
    const tags = { '00181110': 1500, '00181111': 1000, '00181164': [9, 9], '00181510': 0 };
    const decimals = Object.fromEntries(Object.entries(tags).map(([tag, value]) => [tag, ['DS', value]]));
    writeFileSync(path('x.dcm'), dicom(ctSlice(0, { ...(decimals as any), '00187034': ['CS', 'YES'] })));
    const command = 'render body.mha -o hung.raw --geometry x.dcm --isocenter 0,0,0 --save-geometry';
    expect((await run(command)).stderr).toContain('Horizontal Flip');
    expect((await run(`${command} --patient-orientation r,f`)).status).toBe(0);
    expect(edgeLetters(json('hung.json'))).toMatchObject({ right: 'R', bottom: 'F' });
  });

  test("a view's geometry does not replace the look", async () => {
    writeFileSync(path('own.json'), '{}');
    expect((await run('render body.mha -o own.png --look own.json --save-geometry')).stderr).toContain('also an input');
    expect(json('own.json')).toEqual({});
  });

  test('a run that is interrupted leaves no file, and what was there stays', async () => {
    mkdirSync(path('cut'));
    writeFileSync(path('cut/v-0000.raw'), 'earlier');
    const { child, ended } = start('render body.mha -o cut/v.raw --orbit 20000 --width 100');
    await vi.waitFor(() => expect(readdirSync(path('cut'), { recursive: true }).length).toBeGreaterThan(3), 150_000);
    child.kill('SIGINT');
    expect((await ended).status).toBe(130);
    expect(readdirSync(path('cut'))).toEqual(['v-0000.raw']);
    expect(String(read('cut/v-0000.raw'))).toBe('earlier');
  });

  test.skipIf(!script || process.platform !== 'linux')('a terminal gets progress', () => {
    const line = `'${process.execPath}' dist/cli.js render body.mha -o p.raw --orbit 2 --width 8`;
    const env = { ...process.env, TERM: 'xterm' };
    expect(String(execFileSync(script!, ['-qec', line, '/dev/null'], { cwd: path(), env }))).toContain(
      'Projecting… 50%',
    );
    expect(existsSync(path('p-0001.raw'))).toBe(true);
  });
});

test('hides, isolates and masks structures, whose names stay text', async () => {
  const name = '../<b>=1+1</b>';
  mkdirSync(path('study'));
  writeFileSync(
    path('study/a.nii.gz'),
    nifti((x) => x - 1, { Type: Int16Array }),
  );
  writeFileSync(path('study/b.nii.gz'), nifti(both));
  writeFileSync(path('study/b.tsv'), `5\t${name}\n7\trib\n9\theart`);
  // One ray along each row of voxels.
  const view = { direction: [1, 0, 0], center: [0, 33.5, 44], u: [0, 3, 0], v: [0, 0, 4], width: 10, height: 8 };
  writeFileSync(path('rows.json'), JSON.stringify(view));
  const start = 'render study --unit hu --geometry rows.json';
  await succeed(`${start} -o masked/v.raw --masks --isolate 5,rib --hide rib`);

  const files = ['v-mask-005-b_1_1_b.raw', 'v-mask-007-rib.raw'];
  expect(readdirSync(path('masked')).sort()).toEqual([...files, 'v-masks.json', 'v.raw']);
  expect(json('masked/v-masks.json')).toMatchObject([{ id: 5, name, files: [files[0]] }, { name: 'rib' }]);
  const lengths = (density: number) =>
    voxels((y, z) => 10 * density * +liver(1, y, z), [10, 8, 1]).map((mm) => expect.closeTo(mm, 2));
  expect([...floatsOf(read(`masked/${files[0]}`))]).toEqual(lengths(1));
  expect([...floatsOf(read('masked/v.raw'))]).toEqual(lengths(1.002));

  expect(await run(`${start} -o v.raw --hide 6`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--hide has 6/),
  });
  const { stdout } = await run('info study/a.nii.gz --labels study --spacing 2,3,4 --json');
  expect(JSON.parse(stdout).structures.map(({ voxels }) => voxels)).toEqual([70, 32, 0]);
});

describe('a radiotherapy plan', () => {
  const plan = planFile([beamItem(7), beamItem(2, { first: { '300a011e': ['DS', 90] } })]);
  beforeAll(() => {
    const scan = ctSeries((k) => ({ '00080018': ['UI', `1.9.${k}`] }));
    writeFileSync(path('export.zip'), zipSync({ ...scan, plan, structures: structureFile() }));
    writeFileSync(path('planned.zip'), zipSync(scan));
    writeFileSync(path('plan.dcm'), plan);
  });

  test('is listed by info, with its scan or alone', async () => {
    const report = JSON.parse((await run('info export.zip --json')).stdout);
    expect(report).toMatchObject({
      dims: [4, 3, 5],
      plan: { beams: [{ number: 7, fieldSize: [40, 60] }, { gantry: 90 }] },
    });
    expect((await run('info plan.dcm')).stdout).toMatch(/Beam 2: Field 2 +HFS +Gantry 90°.* 4.0 × 6.0 cm/);
  });

  test('that is named has each beam written, as an RT Image', async () => {
    const { stdout } = await run('render planned.zip plan.dcm -o rt/drr.dcm --width 16 --depth -3,3 --unit hu');
    expect(stdout).toMatch(/drr-beam-7.dcm.*\n.*drr-beam-2.dcm/);
    const { beams, images } = await loadPlan([plan, read('rt/drr-beam-2.dcm')]);
    expect(images).toMatchObject([{ beamNumber: 2, views: [beamView(beams[1], { width: 16 })] }]);
  });

  test('in an export is drawn on request, in colour unless outlines are off', async () => {
    expect((await run('render export.zip -o rt/pa.png --width 16')).stderr).toMatch(/give --beam all/);
    await run('render export.zip -o rt/lines.png --width 16 --beam 2 --leaves --outline ptv');
    await run('render export.zip -o rt/plain.png --width 16 --beam all --no-outlines');
    const colourTypes = ['pa', 'lines-beam-2', 'plain-beam-7'].map((name) => read(`rt/${name}.png`)[25]);
    expect(colourTypes).toEqual([0, 6, 0]);
    expect(await run('render export.zip -o rt/no.png --beam 1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/beams are 7, 2/),
    });
  });
});
