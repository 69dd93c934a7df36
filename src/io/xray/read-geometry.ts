import { SkiagramError } from '../../core/error.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import { fromAstra, type AstraGeometry } from '../../geometry/conventions/astra.js';
import { fromOpenCv, type OpenCvCamera } from '../../geometry/conventions/opencv.js';
import { fromPlastimatch } from '../../geometry/conventions/plastimatch.js';
import { fromRtk, type RtkOptions } from '../../geometry/conventions/rtk.js';
import { numbersOf, tableOf } from '../../geometry/conventions/text.js';
import { eachView, fieldsOf, listOf, placed, type Vec2 } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { fromMatrix, type MatrixOptions } from '../../geometry/matrix.js';
import { projectPoint } from '../../geometry/project-point.js';
import { coverField, gridCenter, gridCorners, type Grid } from '../../geometry/views.js';
import { bytesOf, decode, parseJson, type Content } from './content.js';
import { fromDicomXray } from './dicom-xray.js';
import { likelyFormat } from './geometry-format.js';
import type { XrayOptions } from './positioner.js';

/** Each option is used only by a format that does not hold it. */
export interface ReadGeometryOptions extends Partial<RtkOptions>, XrayOptions {
  /** For error messages. By default a File's own. */
  name?: string;
  /** The default `isocenter` is then its middle, and an RTK detector of unknown size is made to show all of it. */
  volume?: Grid;
}

/** The field, centred on the detector's origin, that holds the volume's shadow in every view. */
function rtkField(xml: string, volume: Grid, { yAxis, isocenter }: ReadGeometryOptions): Vec2 {
  const field: Vec2 = [1, 1];
  for (const view of fromRtk(xml, { yAxis, isocenter, width: 1, height: 1, pixelSize: 1 })) {
    for (const corner of gridCorners(volume)) {
      projectPoint(view, corner).forEach((mm, axis) => (field[axis] = Math.max(field[axis], 2 * Math.abs(mm) || 0)));
    }
  }
  return field;
}

function readRtk(xml: string, options: ReadGeometryOptions): Geometry[] {
  const fitted = options.volume && coverField(rtkField(xml, options.volume, options), options);
  return fromRtk(xml, { ...options, ...fitted } as RtkOptions);
}

/** ASTRA's volumes are centred on its origin; a camera's world is the volume's own. */
function readJsonItem(item: unknown, options: ReadGeometryOptions): Geometry[] {
  if (Array.isArray(item)) return [fromMatrix(item, { ...options, inFront: options.isocenter } as MatrixOptions)];
  const fields = fieldsOf('A geometry', item);
  if ('Vectors' in fields || 'DetectorRowCount' in fields) return fromAstra(item as AstraGeometry, options);
  if (!('K' in fields)) return [checkGeometry(item)];
  const { width, height, pixelSize, sourceToDetector } = options;
  const distance = 'pixelSize' in fields || 'sourceToDetector' in fields ? {} : { pixelSize, sourceToDetector };
  return [fromOpenCv({ width, height, ...distance, ...fields } as unknown as OpenCvCamera)];
}

function readJson(json: unknown, options: ReadGeometryOptions): Geometry[] {
  const isMatrix = Array.isArray(json) && typeof listOf(json[0])[0] === 'number';
  return eachView(isMatrix ? [json] : json, (item) => readJsonItem(item, options)).flat();
}

async function read(bytes: Uint8Array, options: ReadGeometryOptions): Promise<Geometry[]> {
  switch (likelyFormat(bytes)) {
    case 'dicom':
      return fromDicomXray(bytes, options);
    case 'json':
      return readJson(parseJson(decode(bytes)), options);
    case 'rtk':
      return readRtk(decode(bytes), options);
    case 'plastimatch':
      return [fromPlastimatch(decode(bytes), options)];
    case 'matrix':
      return readJson(
        tableOf(decode(bytes)).map((row) => numbersOf('matrix', row)),
        options,
      );
    default:
      throw new SkiagramError(
        'unsupported-format',
        "This is no geometry file. Give JSON, Plastimatch's .txt, RTK's XML, a 3 × 4 matrix or a DICOM X-ray.",
      );
  }
}

/**
 * The views in a geometry file, whose format is told by its content: JSON (a Geometry, an OpenCV camera, ASTRA's
 * vectors, or a list of them), Plastimatch, RTK, a 3 × 4 matrix or a DICOM X-ray.
 */
export async function readGeometry(content: Content, options: ReadGeometryOptions = {}): Promise<Geometry[]> {
  const { volume, isocenter = volume && gridCenter(volume) } = options;
  try {
    return await read(await bytesOf(content), { ...options, isocenter });
  } catch (error) {
    throw placed(options.name ?? (content as File)?.name, error);
  }
}
