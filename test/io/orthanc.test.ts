import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { tool } from '../support/outside.js';
import { compress, PAIR_IN_HU, picture, pictureSlice, WASM_CODECS } from './support/codecs.js';
import { ctSeries } from './support/dicom.js';
import { expectGrid, expectRefusal, VOXELS } from './support/read.js';

const orthanc = tool('Orthanc');
const headers = { Authorization: `Basic ${btoa('reader:test')}` };

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  await new Promise((closed) => server.close(closed));
  return port;
}

describe.skipIf(!orthanc)('DICOMweb from Orthanc', () => {
  let folder, child, study;

  beforeAll(async () => {
    folder = mkdtempSync(`${tmpdir()}/skiagram-`);
    const port = await freePort();
    const configuration = {
      StorageDirectory: folder,
      IndexDirectory: folder,
      HttpPort: port,
      HttpBindAddresses: ['127.0.0.1'],
      RemoteAccessAllowed: false,
      DicomServerEnabled: false,
      AuthenticationEnabled: true,
      RegisteredUsers: { reader: 'test' },
      Plugins: ['/usr/share/orthanc/plugins/libOrthancDicomWeb.so'],
      DicomWeb: { Enable: true },
    };
    writeFileSync(`${folder}/orthanc.json`, JSON.stringify(configuration));
    child = spawn(orthanc!, [`${folder}/orthanc.json`], { stdio: ['ignore', 'ignore', 'pipe'] });
    await new Promise<void>((started, failed) => {
      let log = '';
      child.stderr.on('data', (text) => (log += text).includes('Orthanc has started') && started());
      child.on('exit', () => failed(new Error(log)));
    });

    const compressed = [0, 1].map(async (k) =>
      pictureSlice(k, [new Uint8Array(0), await compress('JPEG-LS', picture(k))], WASM_CODECS['JPEG-LS'][0], {
        '00080018': ['UI', `1.2.9.${k}`],
        '0020000e': ['UI', '1.2.9'],
      }),
    );
    for (const body of [...Object.values(ctSeries()), ...(await Promise.all(compressed))]) {
      expect((await fetch(`http://127.0.0.1:${port}/instances`, { method: 'POST', headers, body })).status).toBe(200);
    }
    study = `http://127.0.0.1:${port}/dicom-web/studies/1.2.1`;
  });

  afterAll(async () => {
    if (child?.kill('SIGKILL')) await once(child, 'exit');
    rmSync(folder, { recursive: true });
  });

  test('a series, with progress', async () => {
    const stages = new Set();
    const volume = await loadVolume(`${study}/series/1.2.3`, { headers, onProgress: ({ stage }) => stages.add(stage) });
    expect(volume).toMatchObject({ data: VOXELS, warnings: [], patientPosition: 'HFS' });
    expectGrid(volume, [10, 20, 30], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
    expect([...stages]).toEqual(['Downloading', 'Scanning', 'Reading']);
  });

  test('a study is a choice, and a compressed series is read', async () => {
    await expectRefusal(loadVolume(study, { headers }), 'ambiguous-series', /2 series/);
    expect((await loadVolume(`${study}/series/1.2.9`, { headers })).data).toEqual(PAIR_IN_HU);
  });

  test('a missing login, a missing series, and an abort', async () => {
    await expectRefusal(loadVolume(`${study}/series/1.2.3`), 'network', /HTTP 401/);
    await expectRefusal(loadVolume(`${study}/series/1.7`, { headers }), 'network', /HTTP 404/);
    const controller = new AbortController();
    const options = { headers, signal: controller.signal, onProgress: () => controller.abort('stop') };
    await expect(loadVolume(`${study}/series/1.2.3`, options)).rejects.toBe('stop');
  });
});
