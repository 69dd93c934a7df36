// 117 masks of the scan's size, as TotalSegmentator writes them, against `gzip -t` on the same files.
import { execFileSync } from 'node:child_process';
import { mkdirSync, openAsBlob, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { affineOf, column, scale, transformPoint } from '../../src/core/vec.js';
import { loadLabels, type Labels, type Volume } from '../../src/index.js';
import { niftiHeader } from '../../test/io/support/nifti.js';
import { seeded } from '../../test/support/random.js';
import { withPickedFolder } from './picked-folder.js';
import { table } from './table.js';

declare const load: (path: string) => Promise<typeof import('../../src/io/labels/load-labels.js')>;

const COUNT = 117;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const END_OF_DEFLATE = Uint8Array.of(3, 0);

/** Deflate blocks that any others may follow, so that an empty slice is compressed only once. Level 1 is nibabel's. */
const deflateBlocks = (bytes: Uint8Array): Buffer =>
  deflateRawSync(bytes, { level: 1, finishFlush: constants.Z_FULL_FLUSH });

/** The scan's grid with its rows in the other order, as dcm2niix leaves them, so that every mask must be resampled. */
function maskHeader({ dims, indexToWorld: m }: Volume): Uint8Array {
  const flipped = affineOf(column(m, 0), scale(column(m, 1), -1), column(m, 2), transformPoint(m, [0, dims[1] - 1, 0]));
  const sform = [-1, -1, 1].flatMap((toRas, row) => [0, 4, 8, 12].map((at) => toRas * flipped[at + row]));
  return niftiHeader({ dims, datatype: 2, sform });
}

/** Ellipsoids: six as large as the lobes of a lung, and the others as vertebrae and small organs. */
function writeMasks(scan: Volume, folder: string): string[] {
  const [nx, ny, nz] = scan.dims;
  const random = seeded(1);
  const [header, empty] = [maskHeader(scan), new Uint8Array(nx * ny)];
  const emptyBlocks = deflateBlocks(empty);
  return Array.from({ length: COUNT }, (_, index) => {
    const [cx, cy, cz] = scan.dims.map((n) => n * random(0.25, 0.75));
    const [rx, ry, rz] = scan.dims.map((n) => n * (index < 6 ? random(0.12, 0.22) : random(0.02, 0.1)));
    const parts = [GZIP_HEADER, deflateBlocks(header)];
    let crc = crc32(header);
    for (let z = 0; z < nz; z++) {
      const slice = Math.abs(z - cz) < rz ? new Uint8Array(nx * ny) : empty;
      for (let y = 0; y < ny && slice !== empty; y++) {
        const half = rx * Math.sqrt(1 - ((y - cy) / ry) ** 2 - ((z - cz) / rz) ** 2);
        if (half) slice.fill(1, y * nx + Math.ceil(cx - half), y * nx + Math.ceil(cx + half));
      }
      parts.push(slice === empty ? emptyBlocks : deflateBlocks(slice));
      crc = crc32(slice, crc);
    }
    const path = join(folder, `structure_${index + 1}.nii.gz`);
    const trailer = new Uint8Array(Uint32Array.of(crc, header.length + nx * ny * nz).buffer);
    writeFileSync(path, Buffer.concat([...parts, END_OF_DEFLATE, trailer]));
    return path;
  });
}

async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function secondsInChromium(url: string, folder: string, { dims, indexToWorld }: Volume): Promise<number> {
  return withPickedFolder({ url, folder, preload: '/src/io/labels/label-client.ts' }, (page) =>
    page.evaluate(
      async (grid) => {
        const { loadLabels } = await load('/src/io/labels/load-labels.ts');
        const data = new Uint8Array(grid.dims[0] * grid.dims[1] * grid.dims[2]);
        const start = performance.now();
        await loadLabels(document.querySelector('input')!.files!, {
          volume: { ...grid, data, unit: 'hu', warnings: [] },
        });
        return (performance.now() - start) / 1000;
      },
      { dims, indexToWorld },
    ),
  );
}

/** A Markdown table. `url` is that of the source server. */
export async function benchLabels(scan: Volume, scratch: string, url: string): Promise<string> {
  const folder = join(scratch, 'masks');
  mkdirSync(folder);
  const paths = writeMasks(scan, folder);
  const files = await Promise.all(paths.map(async (path) => new File([await openAsBlob(path)], basename(path))));
  let labels: Labels | undefined;
  const gzip = await seconds(() => execFileSync('gzip', ['-t', ...paths]));
  const node = await seconds(async () => (labels = await loadLabels(files, { volume: scan })));
  const chromium = await secondsInChromium(url, folder, scan);
  const { structures } = labels!;
  if (structures.filter(({ voxels }) => voxels).length !== COUNT) throw new Error('Some masks were lost.');
  const bytes = structures.reduce((sum, { runs }) => sum + runs.buffer.byteLength, 0);
  return table([
    [`${COUNT} masks`, ''],
    ['`gzip -t`, s', gzip.toFixed(1)],
    ['`loadLabels` in Node ÷ `gzip -t`', (node / gzip).toFixed(2)],
    ['`loadLabels` in Chromium ÷ `gzip -t`', (chromium / gzip).toFixed(2)],
    ["Bytes held ÷ the scan's", (bytes / scan.data.byteLength).toFixed(3)],
  ]);
}
