import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { ctSeries } from './support/dicom.js';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, expectRefusal, join, VOXELS } from './support/read.js';
import { multipart, serve } from './support/server.js';

const NIFTI = join(niftiHeader(), bytesOf(VOXELS));
const headers = { 'X-Key': 'secret' };
const mhd = (data: string) => `NDims = 3\nDimSize = 4 3 5\nElementType = MET_SHORT\nElementDataFile = ${data}\n`;

/** A number is a status, and a URL a redirect. */
const serveFiles = (files: Record<string, any>) =>
  serve((request, response) => {
    const file = files[decodeURIComponent(request.url!.split('?')[0].slice(1))] ?? 404;
    if (typeof file === 'number') response.writeHead(file).end();
    else if (file instanceof URL) response.writeHead(302, { location: file.href }).end();
    else response.end(file);
  });

test('a file, a zip and a list of slices, with progress', async () => {
  const slices = ctSeries(undefined, { count: 9 });
  const { url } = await serveFiles({ 'my ct.nii.gz': gzipSync(NIFTI), zip: zipSync(ctSeries()), ...slices });
  const reports: any[] = [];
  const volume = await loadVolume(new URL(`${url}/my ct.nii.gz?token=1`), {
    onProgress: (report) => reports.push(report),
  });
  expect(volume).toMatchObject({ data: VOXELS, description: 'my ct.nii.gz' });
  expect(reports).toContainEqual({ stage: 'Downloading', fraction: 1 });
  expect((await loadVolume(`${url}/zip`)).data).toEqual(VOXELS);
  expect((await loadVolume(Object.keys(slices).map((name) => `${url}/${name}`))).data.slice(0, 60)).toEqual(VOXELS);
});

test('a detached header fetches its data beside it, with the headers and the query', async () => {
  const data = bytesOf(VOXELS);
  const server = await serveFiles({
    'a/ct.mhd': mhd('scan #1.raw'),
    'a/scan #1.raw': data,
    'ct.hdr': niftiHeader({ magic: 'ni1' }),
    'ct.img.gz': gzipSync(data),
    'lone.mhd': mhd('gone.raw'),
  });
  expect((await loadVolume(`${server.url}/a/ct.mhd?sig=1`, { headers })).data).toEqual(VOXELS);
  expect(server.requests[1]).toMatchObject({ path: '/a/scan%20%231.raw?sig=1', headers: { 'x-key': 'secret' } });
  expect((await loadVolume(`${server.url}/ct.hdr`)).data).toEqual(VOXELS);
  await expectRefusal(loadVolume(`${server.url}/lone.mhd`), 'missing-file', /gone\.raw.*404/);
});

test('headers never reach another origin', async () => {
  const other = await serveFiles({ 'ct.mhd': mhd('ct.raw'), 'ct.raw': bytesOf(VOXELS) });
  const files: any = { away: new URL(`${other.url}/ct.mhd`), 'points.mhd': mhd(`${other.url}/ct.raw`), ct: NIFTI };
  const own = await serveFiles(files);
  files.near = new URL(`${own.url}/ct`);

  await expectRefusal(loadVolume(`${own.url}/points.mhd`, { headers }), 'missing-file', /not beside it/);
  expect(other.requests).toEqual([]);
  for (const path of ['away', 'near'])
    expect((await loadVolume(`${own.url}/${path}`, { headers })).data).toEqual(VOXELS);
  expect(other.requests.map((request) => request.headers['x-key'])).toEqual([undefined, undefined]);
  expect(own.requests.every((request) => request.headers['x-key'] === 'secret')).toBe(true);
});

test('an HTTP error, a login page and a dead server are named, without the query', async () => {
  const { url, close } = await serveFiles({ locked: 401, 'ct.nii': '\n<!DOCTYPE html><title>Sign in</title>' });
  await expectRefusal(loadVolume(`${url}/gone?token=1`), 'network', /\/gone answered HTTP 404/);
  await expectRefusal(loadVolume(`${url}/locked`), 'network', /HTTP 401.*login/);
  await expectRefusal(loadVolume(`${url}/ct.nii`), 'network', /login page/);
  await close();
  await expectRefusal(loadVolume(`${url}/ct.nii`), 'network', /cannot be reached/);
});

test('a lost connection is named, a huge header is refused without the rest, and an abort hangs up', async () => {
  let hangUp;
  const closed = new Promise((resolve) => (hangUp = resolve));
  const { url } = await serve((request, response) => {
    const dims = request.url === '/huge' ? [9000, 9000, 9000] : [99, 99, 99];
    response.write(
      join(niftiHeader({ dims }), new Uint8Array(9000)),
      () => request.url === '/lost' && response.destroy(),
    );
    if (request.url === '/slow') response.on('close', hangUp);
  });
  await expectRefusal(loadVolume(`${url}/lost`), 'network', /connection was lost/);
  await expectRefusal(loadVolume(`${url}/huge`), 'too-large', /2³⁰/);
  const controller = new AbortController();
  const loading = loadVolume(`${url}/slow`, { signal: controller.signal, onProgress: () => controller.abort('stop') });
  await expect(loading).rejects.toBe('stop');
  await closed;
});

test('DICOMweb: a server that refuses "as stored" is asked again, and a cut answer is refused', async () => {
  const parts = Object.values(ctSeries()).flatMap((slice) => [
    '\r\n--a:b\r\nContent-Type: application/dicom\r\n\r\n',
    slice,
  ]);
  const { url, requests } = await serve((request, response) => {
    if (request.headers.accept!.includes('transfer-syntax')) return void response.writeHead(406).end();
    response.setHeader('content-type', 'multipart/related; boundary="a:b"; type="application/dicom"');
    response.end(join('preamble', ...parts, request.url!.endsWith('3') ? '\r\n--a:b--\r\n' : ''));
  });
  expect((await loadVolume(`${url}/studies/1.2.1/series/1.2.3`)).data).toEqual(VOXELS);
  expect(requests[1].headers.accept).toBe('multipart/related; type=application/dicom');
  await expectRefusal(loadVolume(`${url}/studies/1.2.1/series/1.2.4`), 'corrupt-file', /cut short/);
});

test('a password in a URL is refused, and not quoted', async () => {
  const { url, requests } = await serveFiles({ 'ct.nii': NIFTI });
  const address = `${url.replace('//', '//me:secret@')}/ct.nii?key=secret`;
  await expectRefusal(loadVolume(address), 'invalid-option', /^(?!.*secret).*headers/);
  expect(requests).toEqual([]);
});

test('DICOMweb: a strict server gets the quotes, and a partial or empty answer is refused', async () => {
  const { url, requests } = await serve((request, response) => {
    if (!request.headers.accept!.includes('"')) return void response.writeHead(400).end();
    const status = Number(request.url!.slice(-3));
    response.writeHead(status, { 'content-type': 'multipart/related; boundary=b' });
    response.end(multipart(Object.values(ctSeries()).slice(0, status === 206 ? 3 : 5)));
  });
  expect((await loadVolume(`${url}/studies/1/series/200`)).data).toEqual(VOXELS);
  expect(requests.at(-1)!.headers.accept).toBe('multipart/related; type="application/dicom"; transfer-syntax=*');
  await expectRefusal(loadVolume(`${url}/studies/1/series/206`), 'network', /HTTP 206.*only part/);
  await expectRefusal(loadVolume(`${url}/studies/1/series/204`), 'not-a-volume', /HTTP 204.*no images/);
});
