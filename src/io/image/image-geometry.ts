// How an X-ray was taken: from a file beside it, from its own tags, or from two numbers.
import { detailsOf } from '../../core/error.js';
import type { Vec3 } from '../../core/vec.js';
import { cArm } from '../../geometry/c-arm.js';
import { resizeDetector } from '../../geometry/detector.js';
import { positive, prefixError, refuse } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { gridCenter, viewAngles, type ViewName } from '../../geometry/views.js';
import type { Warning } from '../../volume/volume.js';
import type { FileContent } from '../geometry/content.js';
import { geometryFormat } from '../geometry/geometry-format.js';
import { needsIsocenter } from '../geometry/needs-isocenter.js';
import { readGeometry, type ReadGeometryOptions } from '../geometry/read-geometry.js';
import type { XrayImage } from './xray-image.js';

export interface ImageGeometryOptions extends Omit<ReadGeometryOptions, 'width' | 'height' | 'onWarning'> {
  /** Anything that `readGeometry` reads. It overrules the image's tags. */
  file?: FileContent;
  /** From which side the X-ray was taken, where neither a file nor the tags say. By default `AP`. */
  view?: ViewName;
}

export interface ImageGeometry {
  /** One, or one for each frame. */
  geometries: Geometry[];
  /** One `assumed-geometry` for each thing that was not given. Show them to the user. */
  warnings: Warning[];
}

type Image = Pick<XrayImage, 'width' | 'height'> & Partial<XrayImage>;

/** Where the patient is taken to be, as a share of the way from the source to the detector. */
const PATIENT_DEPTH = 0.75;
const ORIGIN: Vec3 = [0, 0, 0];

/** An image may have been binned or enlarged since its detector was calibrated. */
function fitToImage(geometry: Geometry, { width, height }: Image, notes: Set<string>): Geometry {
  const [across, down] = [geometry.width / width, geometry.height / height];
  if (across === 1 && down === 1) return geometry;
  const sizes = `The geometry is for ${geometry.width} × ${geometry.height} pixels, but the image has ${width} × ${height}`;
  if (Math.abs(across / down - 1) > 1 / Math.min(width, height)) refuse(`${sizes}.`);
  notes.add(`${sizes}. The image is taken to be resized, not cropped.`);
  return resizeDetector(geometry, { width, height });
}

async function fromContent(
  content: FileContent,
  image: Image,
  options: ImageGeometryOptions,
  notes: Set<string>,
): Promise<Geometry[]> {
  const { width, height } = image;
  const read = (more?: object): Promise<Geometry[]> => readGeometry(content, { ...options, width, height, ...more });
  const assumed: Warning[] = [];
  const geometries = await read({ onWarning: (warning: Warning) => assumed.push(warning) });
  const format = await geometryFormat(content);
  if (format === 'rtk' && !options.pixelSize)
    refuse("RTK's file has no pixel size: give pixelSize.", { needs: ['pixelSize'] });
  const middle = options.volume ? gridCenter(options.volume) : ORIGIN;
  if (
    !options.isocenter &&
    (await needsIsocenter(geometries[0], middle, (isocenter) => read({ isocenter })).catch(() => false))
  ) {
    notes.add(`The isocentre is taken to be ${options.volume ? "the scan's middle" : 'the origin'}.`);
  }
  for (const { message } of assumed) notes.add(message);
  return geometries.map((geometry) => fitToImage(geometry, image, notes));
}

function fromNumbers(image: Image, options: ImageGeometryOptions, notes: Set<string>): Geometry {
  const { view, volume, sourceToDetector = image.sourceToDetector, pixelSize = image.pixelSize } = options;
  if (sourceToDetector === undefined || pixelSize === undefined) {
    const needs = Object.entries({ sourceToDetector, pixelSize }).flatMap(([name, value]) =>
      value === undefined ? name : [],
    );
    refuse(`It does not say how it was taken, and has no geometry file: give ${needs.join(' and ')}.`, { needs });
  }
  const {
    sourceToIsocenter = PATIENT_DEPTH * positive('sourceToDetector', sourceToDetector),
    isocenter = volume && gridCenter(volume),
  } = options;
  if (!view)
    notes.add('The view is taken to be AP: from the front, with the head up and the patient’s left on the right.');
  notes.add("The central ray is taken to meet the detector squarely, in the image's middle.");
  if (!options.sourceToIsocenter)
    notes.add(`The patient is first put ${Math.round(sourceToIsocenter)} mm from the source.`);
  const { width, height } = image;
  return cArm({
    ...viewAngles(view ?? 'AP'),
    width,
    height,
    pixelSize,
    sourceToDetector,
    sourceToIsocenter,
    isocenter,
  });
}

/** What the tags lack is assumed, with a note. Tags that are there and are refused stay refused. */
async function fromTags(
  header: Uint8Array,
  image: Image,
  options: ImageGeometryOptions,
  notes: Set<string>,
): Promise<Geometry[]> {
  try {
    return await fromContent(header, image, options, notes);
  } catch (error) {
    const { needs: [needed] = [], isViewUnstated } = detailsOf(error);
    const { sourceToDetector = image.sourceToDetector } = options;
    if (needed === 'sourceToIsocenter' && sourceToDetector && !options.sourceToIsocenter) {
      const sourceToIsocenter = PATIENT_DEPTH * sourceToDetector;
      notes.add(`The patient is first put ${Math.round(sourceToIsocenter)} mm from the source.`);
      return fromTags(header, image, { ...options, sourceToIsocenter }, notes);
    }
    if (needed !== 'view' || !(isViewUnstated || options.view)) throw error;
    notes.add(`The tags do not give the whole geometry: ${(error as Error).message}`);
    return [fromNumbers(image, options, notes)];
  }
}

/** The geometry of an X-ray, and what had to be assumed for it. */
export async function imageGeometry(image: Image, options: ImageGeometryOptions = {}): Promise<ImageGeometry> {
  const notes = new Set<string>();
  const { file } = options;
  const named = (error: unknown): never => {
    throw prefixError(image.name, error);
  };
  const withoutFile = async (): Promise<Geometry[]> =>
    image.dicomHeader ? fromTags(image.dicomHeader, image, options, notes) : [fromNumbers(image, options, notes)];
  const geometries = await (file === undefined ? withoutFile() : fromContent(file, image, options, notes)).catch(named);
  return { geometries, warnings: [...notes].map((message) => ({ code: 'assumed-geometry', message })) };
}
