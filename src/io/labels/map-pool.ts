// Many masks are inflated on all cores: each is sent, still packed, to another worker.
import { inParallel } from '../../core/in-parallel.js';
import { startWorker, type TaskWorker } from '../../core/worker-client.js';
import { withReader } from '../bytes/reader.js';
import type { Source } from '../bytes/source.js';
import { canStartWorkers, coreCount } from '../../core/cores.js';
import type { ReadContext } from '../loader/candidate.js';
import type { RasterFile } from '../raster/read-raster.js';
import type { LabelTasks } from './label-worker.js';
import { readLabelMap, type LabelMapResult } from './read-label-map.js';
import type { TargetScan } from './segment.js';

export interface MapJob {
  file: RasterFile;
  /** The file as it was given, if that holds all of the map. */
  packed?: Source;
  mayBeScan: boolean;
}

const MAX_WORKERS = 8;
/** A worker costs about as much to start as this many voxels cost to read. */
const VOXELS_PER_WORKER = 2 ** 26;
const MAX_SENT_BYTES = 2 ** 24;

/** `workerUrl` is that of this worker's own script. Without it, all are read here. */
export async function readLabelMaps(
  jobs: MapJob[],
  scan: TargetScan,
  context: ReadContext,
  workerUrl?: string,
): Promise<LabelMapResult[]> {
  const voxels = jobs.reduce((sum, { file: { raster } }) => sum + raster.dims[0] * raster.dims[1] * raster.dims[2], 0);
  const canStart = workerUrl && canStartWorkers();
  const lanes = canStart ? Math.min(MAX_WORKERS, coreCount(), Math.ceil(voxels / VOXELS_PER_WORKER)) : 1;
  const workers: TaskWorker<LabelTasks>[] = [];
  let done = 0;

  async function read({ file, packed, mayBeScan }: MapJob, lane: number): Promise<LabelMapResult> {
    if (!lane || !packed?.size || packed.size > MAX_SENT_BYTES) return readLabelMap(file, scan, mayBeScan);
    const bytes = new Uint8Array(packed.size);
    await withReader(packed, false, async (reader) => reader.fill(bytes).then(() => reader.finish()));
    workers[lane] ??= startWorker(workerUrl!);
    const request = { name: file.name, bytes, scan, mayBeScan, assets: context.assets };
    return workers[lane].call('readMap', request, { transfer: [bytes.buffer] });
  }

  try {
    return await inParallel(jobs, lanes, async (job, lane) => {
      const result = await read(job, lane);
      context.progress({ stage: 'Reading', fraction: ++done / jobs.length });
      return result;
    });
  } finally {
    workers.forEach((worker) => worker.stop());
  }
}
