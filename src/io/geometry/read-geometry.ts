import { SkiagramError } from '../../core/error.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import { fromAstra, type AstraGeometry } from '../../geometry/conventions/astra.js';
import { fromMayaCam } from '../../geometry/conventions/mayacam.js';
import { fromOpenCv, type OpenCvCamera } from '../../geometry/conventions/opencv.js';
import { fromPlastimatch } from '../../geometry/conventions/plastimatch.js';
import { fromRtk, type RtkOptions } from '../../geometry/conventions/rtk.js';
import { coverViews } from '../../geometry/cover-views.js';
import { eachView, fieldsOf, listOf, prefixError, refuse } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { PATIENT_POSITIONS } from '../../geometry/linac.js';
import { fromMatrix } from '../../geometry/matrix.js';
import { gridCenter, type Grid, type DetectorPixels } from '../../geometry/views.js';
import { decodeUnicode } from '../bytes/unicode.js';
import { contentBytes, parseGeometryJson, type FileContent } from './content.js';
import { fromDicomXray } from '../xray/dicom-xray.js';
import { HEAD_BYTES, likelyFormat } from './geometry-format.js';
import { isMatrixText, parseMatrices, withoutFourthRow } from './matrix-text.js';
import type { XrayOptions } from '../xray/positioner.js';

/** Each option is used only by a format that does not hold it. */
export interface ReadGeometryOptions extends Partial<RtkOptions>, XrayOptions {
  /** For error messages. By default a File's own. */
  name?: string;
  /** Gives the default `isocenter`, its middle, and `patientPosition`. An RTK detector of unknown size shows all of it. */
  volume?: Grid & { patientPosition?: string };
}

function readRtk(xml: string, options: ReadGeometryOptions): Geometry[] {
  const views = (pixels: DetectorPixels): Geometry[] => fromRtk(xml, { ...options, ...pixels });
  return options.volume ? coverViews(options.volume, options, views) : views(options as DetectorPixels);
}

function readMatrix(matrix: number[][], options: ReadGeometryOptions): Geometry {
  const { width, height, isocenter: inFront } = options;
  if (width === undefined || height === undefined) refuse('A matrix has no image size: give width and height.');
  return fromMatrix(withoutFourthRow(matrix), { ...options, width, height, inFront });
}

function readJsonItem(item: unknown, options: ReadGeometryOptions): Geometry[] {
  if (Array.isArray(item)) return [readMatrix(item, options)];
  const fields = fieldsOf('A geometry', item);
  if (fields.format === 'skiagram-view') refuse("This is the viewer's view and look: save its geometry instead.");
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

/** JSON, or a matrix in the brackets of NumPy or MATLAB, which starts like JSON. */
function parseBracketed(text: string): unknown {
  try {
    return parseGeometryJson(text);
  } catch (error) {
    if (isMatrixText(text)) return parseMatrices(text);
    throw error;
  }
}

async function read(content: FileContent, options: ReadGeometryOptions): Promise<Geometry[]> {
  const text = async (): Promise<string> => decodeUnicode(await contentBytes(content));
  switch (likelyFormat(await contentBytes(content, HEAD_BYTES))) {
    case 'dicom':
      return fromDicomXray(content as Blob, options);
    case 'json':
      return readJson(parseBracketed(await text()), options);
    case 'rtk':
      return readRtk(await text(), options);
    case 'plastimatch':
      return [fromPlastimatch(await text(), options)];
    case 'mayacam':
      return [fromMayaCam(await text(), options)];
    case 'matrix':
      return readJson(parseMatrices(await text()), options);
    default:
      throw new SkiagramError(
        'unsupported-format',
        "This is no geometry file. Give JSON, Plastimatch's .txt, RTK's XML, MayaCam 2.0, a 3 × 4 matrix or a DICOM X-ray.",
      );
  }
}

function withScanDefaults(options: ReadGeometryOptions): ReadGeometryOptions {
  const { volume, isocenter = volume && gridCenter(volume) } = options;
  const { patientPosition = PATIENT_POSITIONS.find((position) => position === volume?.patientPosition) } = options;
  return { ...options, isocenter, patientPosition };
}

/**
 * The views in a geometry file, whose format is told by its content: JSON (a Geometry, an OpenCV camera, ASTRA's
 * vectors, or a list of them), Plastimatch, RTK, MayaCam 2.0, a 3 × 4 matrix or a DICOM X-ray.
 */
export async function readGeometry(content: FileContent, options: ReadGeometryOptions = {}): Promise<Geometry[]> {
  try {
    return await read(content, withScanDefaults(options));
  } catch (error) {
    throw prefixError(options.name ?? (content as File)?.name, error);
  }
}
