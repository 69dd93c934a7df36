// From dropped images and geometry files to the X-rays on screen.
import { linkedTo } from '../../core/abort.js';
import { detailsOf, refuseOption, SkiagramError } from '../../core/error.js';
import { dot, type Vec3 } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { geometryFormat } from '../../io/geometry/geometry-format.js';
import { imageGeometry, type ImageGeometryOptions } from '../../io/image/image-geometry.js';
import { loadImage } from '../../io/image/load-image.js';
import type { XrayImage } from '../../io/image/xray-image.js';
import { openGeometry } from '../open/open-geometry.js';
import type { Context } from '../state.js';
import { askForGeometry } from './geometry-form.js';
import { groupFiles } from './group-files.js';
import { sortXrayFiles } from './pick-xrays.js';
import { showXrays } from './show-xrays.js';
import type { Xray } from './xrays.js';

/** A new X-ray joins an open one if their beams are more than 10° apart, and otherwise replaces it. */
const SAME_BEAM = Math.cos((10 * Math.PI) / 180);
/** The options that `askForGeometry` can supply, besides the view. */
const ASKED_NUMBERS = ['sourceToDetector', 'pixelSize'];

async function read({ state, set, signal }: Context, files: File[]): Promise<XrayImage> {
  const reading = linkedTo(signal);
  const loading = { stage: 'Reading the X-ray', cancel: () => reading.abort(undefined) };
  set({ loading });
  try {
    return await loadImage(files, { signal: reading.signal });
  } finally {
    reading.unlink();
    if (state.loading === loading) set({ loading: undefined });
  }
}

/** Asks for what the files do not say. Undefined if the user gives up. */
async function withGeometry(context: Context, image: XrayImage, file?: File): Promise<Xray | undefined> {
  const ofPlan =
    !file && context.state.scan?.plan && (await (await import('../plan/rt-images.js')).asRtImage(context, image));
  if (ofPlan) return ofPlan;
  let options: ImageGeometryOptions | undefined = { file };
  while (options) {
    try {
      const { geometries, warnings } = await imageGeometry(image, { ...options, volume: context.state.scan?.volume });
      if (geometries.length > 1 && geometries.length !== image.frames.length)
        refuseOption(
          `${image.name} has ${image.frames.length} frames, but its geometry has ${geometries.length} views.`,
        );
      const name =
        options.file instanceof File
          ? context.t('{image} with {geometry}', { image: image.name, geometry: options.file.name })
          : image.name;
      const notes = [...image.warnings, ...warnings].map(({ message }) => message);
      return { image, geometry: geometries[0], geometries, name, notes };
    } catch (error) {
      if (!(error instanceof SkiagramError && error.code === 'invalid-geometry')) throw error;
      const { needs = [] } = detailsOf(error);
      const asked = options.file ? ASKED_NUMBERS : [...ASKED_NUMBERS, 'view'];
      const isWrongAnswer = options.view && !options.file;
      if (!isWrongAnswer && !needs.some((name) => asked.includes(name))) throw error;
      const showsProblem: boolean = !!(options.file || options.view) || needs.includes('view');
      options = await askForGeometry(context, image, options, showsProblem ? error.message : undefined);
    }
  }
  return undefined;
}

export async function openXrays(context: Context, files: File[]): Promise<void> {
  const { state, set, t } = context;
  const { images, geometries } = await sortXrayFiles(files);
  if (!images.length) return state.xrayQuestion?.answer(geometries[0]);
  set({ xrayQuestion: undefined });
  // A DICOM X-ray's tags still give a view where there is nothing to compare, or no image to show.
  const givesView = async (): Promise<boolean> => files.length === 1 && !!(await geometryFormat(files[0]));
  const { scan } = state;
  if (!scan && (await givesView())) return openGeometry(context, files[0]);
  if (!scan)
    throw new SkiagramError(
      'not-a-volume',
      `${images[0].name} is an X-ray or a picture. Open the CT first, then drop it again.`,
    );
  const views = groupFiles(images, geometries);
  if (views.length > 2) refuseOption(`These are ${views.length} views. The viewer shows one or two.`);
  const added: Xray[] = [];
  for (const view of views) {
    const image = await read(context, view.images).catch(async (error: Error) => {
      if (!(error instanceof SkiagramError && (await givesView()))) throw error;
      await openGeometry(context, files[0]);
      set({ hint: { text: t('Only the view is set. {reason}', { reason: t.message(error) }) } });
    });
    const xray = image && (await withGeometry(context, image, view.geometry));
    if (!xray || state.scan?.request !== scan.request) return;
    added.push(xray);
  }
  const beamOf = ({ geometry }: Xray): Vec3 => detectorFrame(geometry).beam;
  const [first] = added;
  const partners = (state.xrays ?? []).filter((open) => dot(beamOf(open), beamOf(first)) < SAME_BEAM);
  showXrays(context, added.length === 1 && partners.length === 1 ? [...partners, first] : added);
}
