// From views to the bytes of their files. Several are under way at once: while this thread encodes one, the workers
// give another its look and cast the rays of a third.
import { inParallel } from '../core/in-parallel.js';
import { length } from '../core/vec.js';
import { coreCount } from '../core/cores.js';
import type { Vec2 } from '../geometry/fields.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Pose } from '../geometry/pose.js';
import { encodeDicom, newSeries, type DicomSeries } from '../io/write/dicom.js';
import type { DisplayImage } from '../io/write/image.js';
import { encodePfm } from '../io/write/pfm.js';
import { encodePng } from '../io/write/png.js';
import { encodeRaw } from '../io/write/raw.js';
import { encodeTiff } from '../io/write/tiff.js';
import type { Body } from '../projector/scene/body.js';
import { createSceneCaster, projectBodies } from '../projector/scene/scene-caster.js';
import type { ProjectOptions } from '../projector/types.js';
import { exposeBodies } from '../radiograph/expose-bodies.js';
import type { Look } from '../radiograph/look.js';
import { createRenderer, type Renderer } from '../radiograph/renderer.js';
import type { Volume } from '../volume/volume.js';

/** The file types that hold line integrals, and those that hold a radiograph. */
export const EXACT = new Map([
  ['.tif', encodeTiff],
  ['.tiff', encodeTiff],
  ['.pfm', encodePfm],
  ['.raw', encodeRaw],
]);
export const RADIOGRAPH = ['.png', '.dcm'];

/** Bounds the memory of the views that are under way together. */
const PIXELS_AT_ONCE = 2 ** 24;

export interface ViewFile {
  bytes: Uint8Array;
  /** Whether no ray met anything. */
  isEmpty: boolean;
}

interface Options extends Pick<ProjectOptions, 'method' | 'oversampling'> {
  /** The files' extension. */
  type: string;
  look: Look;
  /** Gives each view noise of its own, which depends only on its place in the whole run. */
  varyNoise?: boolean;
  /** What to project in place of the volume alone, and the bodies' poses in each view. */
  bodies?: Body[];
  poses?: Pose[][];
  /** The indices of the views to render. By default all. */
  share?: number[];
  series?: DicomSeries;
  /** Told how many views are done, with fractions. */
  report(views: number): void;
  /** Makes a radiograph's file, in place of the plain PNG or DICOM image. */
  encode?(index: number, picture: DisplayImage): Uint8Array;
}

/** Calls `write` for each view, in the order in which they finish. */
export async function renderViews(
  volume: Volume,
  views: Geometry[],
  {
    type,
    look,
    varyNoise,
    method,
    oversampling,
    report,
    encode,
    bodies,
    poses,
    share,
    series = newSeries(volume),
  }: Options,
  write: (index: number, file: ViewFile) => void,
): Promise<void> {
  const caster = await createSceneCaster(bodies ?? [{ volume }], { backend: 'cpu' });
  const pixels = views.reduce((most, { width, height }) => Math.max(most, width * height), 0);
  const lanes = Math.min(2 + Math.floor(coreCount() / 2), Math.ceil(PIXELS_AT_ONCE / pixels));
  const renderers = Array.from({ length: lanes }, createRenderer);
  let done = 0;

  async function fileOf(index: number, renderer: Renderer): Promise<ViewFile> {
    const view = views[index];
    const { width, height } = view;
    const size = { width, height, pixelSize: [view.u, view.v].map(length) as Vec2 };
    let fraction = 0;
    function onProgress(now: number): void {
      report((done += now - fraction));
      fraction = now;
    }
    const options = { method, oversampling, onProgress };
    const posed = caster.posed(poses?.[index]);
    const encodeExact = EXACT.get(type);
    if (encodeExact) {
      const { data } = await projectBodies(posed, view, options);
      return { bytes: encodeExact({ ...size, data }), isEmpty: !data.some(Boolean) };
    }
    const exposure = await exposeBodies(posed, view, { ...options, workspaceOf: renderer.workspaceOf });
    const seeded = varyNoise ? { ...look, seed: (look.seed + index) % 2 ** 32 } : look;
    const rendering = await renderer.render({ exposure, look: seeded, tints: [], size: { width, height } });
    const isEmpty = !(await rendering.readIntegrals()).some(Boolean);
    const data =
      type === '.png'
        ? redOf(await rendering.readBytes())
        : new Uint16Array((await rendering.readGrey()).map((grey) => Math.round(65535 * grey)));
    const picture = { ...size, data };
    if (encode) return { bytes: encode(index, picture), isEmpty };
    const bytes =
      type === '.png' ? encodePng(picture) : encodeDicom(picture, view, volume, { series, instance: index + 1 });
    return { bytes, isEmpty };
  }

  try {
    await inParallel(share ?? [...views.keys()], lanes, async (index, lane) =>
      write(index, await fileOf(index, renderers[lane])),
    );
  } finally {
    for (const renderer of renderers) renderer.dispose();
    caster.dispose();
  }
}

function redOf(rgba: Uint8ClampedArray): Uint8Array {
  const red = new Uint8Array(rgba.length / 4);
  for (let i = 0; i < red.length; i++) red[i] = rgba[4 * i];
  return red;
}
