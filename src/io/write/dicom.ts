import { luma } from '../../core/image.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import { edgeLetters } from '../../geometry/edge-letters.js';
import { refuse } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { nearestCArm } from '../../geometry/nearest.js';
import { gridCenter } from '../../geometry/views.js';
import type { Volume } from '../../volume/volume.js';
import { PRIVATE_CREATOR, PRIVATE_GROUP } from '../xray/private-block.js';
import { decimals, element, encodeDataSet, newUid, sequence, shorts, validUid } from './dicom-elements.js';
import { channelsOf, integers, join, utf8, type Bytes, type DisplayImage } from './image.js';
import { dicomNow, patientStudyElements } from './patient-study.js';

const XRAY_ANGIOGRAPHIC_IMAGE = '1.2.840.10008.5.1.4.1.1.12.1';
const EXPLICIT_LITTLE_ENDIAN = '1.2.840.10008.1.2.1';
const IMPLEMENTATION = '2.25.218039712291164372272413660987233313533';

type Source = Pick<Volume, 'dims' | 'indexToWorld' | 'dicom'>;

/** What the images of one series share. */
export interface DicomSeries {
  studyUid: string;
  seriesUid: string;
}

/** A new series: in the volume's study, where it has one. */
export const newSeries = (volume?: Source): DicomSeries => ({
  studyUid: validUid(volume?.dicom?.studyUid) ?? newUid(),
  seriesUid: newUid(),
});

function greyBytes(picture: DisplayImage): Uint8Array {
  const { width, height, data } = picture;
  const brightness = (_: unknown, i: number): number => Math.round(luma(data[4 * i], data[4 * i + 1], data[4 * i + 2]));
  const grey = channelsOf(picture, [1, 4]) === 1 ? data : new Uint16Array(width * height).map(brightness);
  return data.BYTES_PER_ELEMENT === 2 ? integers(2, 'little', grey) : new Uint8Array(grey);
}

function fileHeader(sopClass: string, instanceUid: string): Bytes {
  const meta = join([
    element(0x00020001, 'OB', Uint8Array.of(0, 1)),
    element(0x00020002, 'UI', sopClass),
    element(0x00020003, 'UI', instanceUid),
    element(0x00020010, 'UI', EXPLICIT_LITTLE_ENDIAN),
    element(0x00020012, 'UI', IMPLEMENTATION),
  ]);
  return join([
    new Uint8Array(128),
    utf8('DICM'),
    element(0x00020000, 'UL', integers(4, 'little', [meta.length])),
    meta,
  ]);
}

function relatedSeries({ studyUid, seriesUid }: NonNullable<Source['dicom']>): Bytes[] {
  if (!validUid(studyUid) || !validUid(seriesUid)) return [];
  const item = [element(0x0020000d, 'UI', studyUid), element(0x0020000e, 'UI', seriesUid), element(0x0040a170, 'SQ')];
  return [sequence(0x00081250, item)];
}

/** What a DRR's file is made of, whatever its class. */
export interface DrrImage {
  picture: DisplayImage;
  geometry: Geometry;
  sopClass: string;
  identity: NonNullable<Source['dicom']>;
  series: DicomSeries;
  instance: number;
}

/** A file with the patient, study, series and pixels that every class has, and the elements of its own class. */
export function encodeImage(
  { picture, geometry, sopClass, identity, series, instance }: DrrImage,
  own: Bytes[],
): Bytes {
  const { width, height } = geometry;
  if (picture.width !== width || picture.height !== height) {
    refuse(`width and height are ${width} × ${height}, but the picture is ${picture.width} × ${picture.height}.`);
  }
  const frameOfReference = validUid(identity.frameOfReferenceUid);
  const bits = 8 * picture.data.BYTES_PER_ELEMENT;
  const instanceUid = newUid();
  const [date, time] = dicomNow(identity);
  const dataSet = encodeDataSet([
    ...own,
    ...patientStudyElements(identity),
    element(0x00080005, 'CS', 'ISO_IR 192'), // Specific Character Set: UTF-8
    element(0x00080016, 'UI', sopClass),
    element(0x00080018, 'UI', instanceUid),
    element(0x00080023, 'DA', date),
    element(0x00080033, 'TM', time),
    element(0x00080070, 'LO', 'Skiagram'), // Manufacturer
    element(0x0008103e, 'LO', 'DRR (simulated radiograph)'), // Series Description
    element(0x00082111, 'ST', 'Digitally reconstructed radiograph, not an exposure'), // Derivation Description
    element(0x0020000d, 'UI', series.studyUid),
    element(0x0020000e, 'UI', series.seriesUid),
    element(0x00200011, 'IS'), // Series Number
    element(0x00200013, 'IS', String(instance)),
    ...(frameOfReference ? [element(0x00200052, 'UI', frameOfReference)] : []),
    element(0x00280002, 'US', shorts(1)), // Samples per Pixel
    element(0x00280004, 'CS', 'MONOCHROME2'),
    element(0x00280010, 'US', shorts(height)),
    element(0x00280011, 'US', shorts(width)),
    element(0x00280100, 'US', shorts(bits)), // Bits Allocated
    element(0x00280101, 'US', shorts(bits)), // Bits Stored
    element(0x00280102, 'US', shorts(bits - 1)), // High Bit
    element(0x00280103, 'US', shorts(0)), // Pixel Representation: unsigned
    element(0x00281050, 'DS', decimals(2 ** (bits - 1))), // Window Center
    element(0x00281051, 'DS', decimals(2 ** bits)), // Window Width
    element(0x7fe00010, bits === 8 ? 'OB' : 'OW', greyBytes(picture)),
  ]);
  return join([fileHeader(sopClass, instanceUid), dataSet]);
}

/**
 * A derived X-ray angiographic image of the volume's patient and study. Its positioner tags hold the nearest C-arm
 * view, and a private block the exact geometry. RGBA becomes grey.
 */
export function encodeDicom(
  picture: DisplayImage,
  view: Geometry,
  volume?: Source,
  { series = newSeries(volume), instance = 1 }: { series?: DicomSeries; instance?: number } = {},
): Bytes {
  const geometry = checkGeometry(view);
  const identity = volume?.dicom ?? {};
  const arm = nearestCArm(geometry, volume && gridCenter(volume));
  const letters = edgeLetters(geometry);
  const distances = [
    element(0x00181110, 'DS', decimals(arm.sourceToDetector)),
    element(0x00181111, 'DS', decimals(arm.sourceToIsocenter)),
  ];
  // Those with no value are required even when it is unknown.
  return encodeImage({ picture, geometry, sopClass: XRAY_ANGIOGRAPHIC_IMAGE, identity, series, instance }, [
    element(0x00080008, 'CS', 'DERIVED\\SECONDARY\\SINGLE PLANE'),
    element(0x00080060, 'CS', 'XA'),
    ...relatedSeries(identity),
    element((PRIVATE_GROUP << 16) | 0x0010, 'LO', PRIVATE_CREATOR),
    element((PRIVATE_GROUP << 16) | 0x1001, 'UT', JSON.stringify(geometry)),
    element(0x00180060, 'DS'), // KVP
    ...(arm.parallel ? [] : distances),
    element(0x00181152, 'IS'), // Exposure
    element(0x00181155, 'CS', 'GR'), // Radiation Setting: diagnostic quality
    element(0x00181164, 'DS', decimals(arm.pixelSize[1], arm.pixelSize[0])), // Imager Pixel Spacing: vertical first
    element(0x00181510, 'DS', decimals(arm.primary)),
    element(0x00181511, 'DS', decimals(arm.secondary)),
    element(0x00200020, 'CS', `${letters.right}\\${letters.bottom}`), // Patient Orientation
    element(0x00200060, 'CS'), // Laterality
    element(0x00281040, 'CS', 'DISP'), // Pixel Intensity Relationship: ready to show
  ]);
}
