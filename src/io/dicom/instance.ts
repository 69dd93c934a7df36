import type { DataSet } from 'dicom-parser';
import { SkiagramError } from '../../core/error.js';
import type { Volume } from '../../volume/volume.js';
import type { Assets } from '../loader/assets.js';
import type { Reader } from '../bytes/reader.js';
import { corrupt } from '../errors.js';
import { bytesOf, parseFile, stringOf, type ParsedFile, type PixelData } from './data-set.js';
import { frameOf, numbersOf, type DicomFrame } from './frames.js';
import { modalityLutOf, type ModalityLut } from './modality.js';
import { GE_BIG_ENDIAN_PIXELS } from './transfer-syntaxes.js';
import { textIn } from './character-sets.js';
import { readPatientStudy } from './patient-study.js';

/** The Image Pixel module: PS3.3, section C.7.6.3. */
export interface DicomImage extends PixelData {
  syntax: string;
  isBigEndian: boolean;
  rows: number;
  columns: number;
  isColour: boolean;
  bitsAllocated: number;
  bitsStored: number;
  highBit: number;
  isSigned: boolean;
  /** The lowest and highest stored number that is padding. */
  padding?: [number, number];
  isLossy: boolean;
  isMonochrome1: boolean;
  modalityLut?: ModalityLut;
  frames: DicomFrame[];
}

/** What is kept of one DICOM file's header. */
export interface Instance {
  name: string;
  uid: string;
  number: number;
  /** When it was acquired, as text that sorts. */
  time: string;
  seriesNumber: number;
  description: string;
  patientPosition: string;
  identity: NonNullable<Volume['dicom']>;
  /** What it is, if it is of a kind that is never a scan. */
  otherKind?: string;
  image?: DicomImage;
  /** Why an image could not be read. It matters only if its series is the one to open. */
  damage?: SkiagramError;
}

const MAX_FRAMES = 2 ** 16;

// By what follows 1.2.840.10008. in the SOP Class UID: PS3.4, table B.5-1.
const OTHER_KINDS: [RegExp, string][] = [
  [/^1\.3\.10$/, 'a DICOMDIR, which only lists the files beside it'],
  [/^5\.1\.4\.1\.1\.481\.2$/, 'a radiotherapy dose grid'],
  [/^5\.1\.4\.1\.1\.481\.3$/, 'a radiotherapy structure set'],
  [/^5\.1\.4\.1\.1\.481\.[58]$/, 'a radiotherapy plan'],
  [/^5\.1\.4\.1\.1\.66\.[457]$/, 'a DICOM segmentation'],
  [/^5\.1\.4\.1\.1\.(88|104)\./, 'a report'],
  [/^5\.1\.4\.1\.1\.11\./, 'a presentation state'],
];
/** CT, MR and PET, plain and enhanced: these must have pixels. */
const SLICE_CLASS = /^5\.1\.4\.1\.1\.(2|2\.[12]|4|4\.[14]|128|128\.1|130)$/;

const uint16 = (set: DataSet, tag: string): number | undefined =>
  (bytesOf(set, tag)?.length ?? 0) >= 2 ? set.uint16(tag) : undefined;

function paddingOf(set: DataSet, isSigned: boolean, bitsStored: number): [number, number] | undefined {
  const [value, limit = value] = ['x00280120', 'x00280121'].map((tag) => uint16(set, tag));
  if (value === undefined) return undefined;
  // Its sign is the pixels', whatever VR it was written with.
  const shift = 32 - (value >>> bitsStored || limit! >>> bitsStored ? 16 : Math.min(16, bitsStored));
  const ends = [value, limit!].map((bits) => (isSigned ? (bits << shift) >> shift : bits));
  return [Math.min(...ends), Math.max(...ends)];
}

export function imageOf(
  name: string,
  { attributes: set, syntax, isBigEndian }: ParsedFile,
  pixels: PixelData,
): DicomImage {
  const [rows, columns, bitsAllocated] = ['x00280010', 'x00280011', 'x00280100'].map((tag) => uint16(set, tag));
  if (!rows || !columns || !bitsAllocated) throw corrupt(name, 'does not give the size of its pixels');
  const bitsStored = Math.min(uint16(set, 'x00280101') || bitsAllocated, bitsAllocated);
  const highBit = uint16(set, 'x00280102') ?? 0;
  const isSigned = uint16(set, 'x00280103') === 1;
  const count = numbersOf(set, 'x00280008')[0] || 1;
  if (!Number.isInteger(count) || count < 1 || count > Math.min(MAX_FRAMES, pixels.source.maxSize / 4))
    throw corrupt(name, `claims to have ${count} frames`);
  const described = set.elements.x52009230?.items?.length ?? count;
  if (described < count) throw corrupt(name, `has ${count} frames, but describes ${described}`);
  const frames = Array.from({ length: count }, (_, index) => frameOf(set, index));
  if (!frames.every(({ slope, intercept }) => Number.isFinite(slope + intercept))) {
    throw corrupt(name, 'has a Rescale Slope or Intercept that is no number');
  }
  return {
    ...pixels,
    syntax,
    isBigEndian: isBigEndian || syntax === GE_BIG_ENDIAN_PIXELS,
    rows,
    columns,
    isColour: (uint16(set, 'x00280002') ?? 1) > 1 || stringOf(set, 'x00280004').startsWith('PALETTE'),
    bitsAllocated,
    bitsStored,
    highBit: highBit >= bitsStored && highBit < bitsAllocated ? highBit : bitsStored - 1,
    isSigned,
    padding: pixels.isFloat ? undefined : paddingOf(set, isSigned, bitsStored),
    isLossy: stringOf(set, 'x00282110') === '01',
    isMonochrome1: stringOf(set, 'x00280004') === 'MONOCHROME1',
    modalityLut: modalityLutOf(name, set, isSigned),
    frames: frames.every(({ position }) => position)
      ? frames
      : frames.map((frame) => ({ ...frame, position: undefined })),
  };
}

export async function readInstance(reader: Reader, assets: Assets): Promise<Instance> {
  const { name } = reader.source;
  const file = await parseFile(reader, assets);
  const set = file.attributes;
  const string = (tag: string): string | undefined => stringOf(set, tag) || undefined;
  const text = (tag: string): string | undefined => textIn(set, set, tag) || undefined;
  const sopClass = (string('x00080016') ?? stringOf(file.meta, 'x00020002')).replace('1.2.840.10008.', '');
  const instance: Instance = {
    name,
    uid: string('x00080018') ?? '',
    number: numbersOf(set, 'x00200013')[0] || 0,
    time: string('x0008002a') ?? `${stringOf(set, 'x00080022')} ${stringOf(set, 'x00080032')}`,
    seriesNumber: numbersOf(set, 'x00200011')[0] || 0,
    description: text('x0008103e') ?? text('x00181030') ?? '',
    patientPosition: string('x00185100') ?? '',
    identity: {
      modality: string('x00080060'),
      seriesUid: string('x0020000e'),
      studyUid: string('x0020000d'),
      frameOfReferenceUid: string('x00200052'),
      patientName: text('x00100010'),
      patientId: text('x00100020'),
      patientStudy: readPatientStudy(set),
    },
    otherKind: OTHER_KINDS.find(([pattern]) => pattern.test(sopClass))?.[1],
  };
  if (instance.otherKind) return instance;
  try {
    if (file.pixels) return { ...instance, image: imageOf(name, file, file.pixels) };
    if (!SLICE_CLASS.test(sopClass) && !(file.isDamaged && (!sopClass || bytesOf(set, 'x00280010')))) return instance;
    throw corrupt(name, 'is cut short or damaged: it ends before its pixels');
  } catch (damage) {
    if (!(damage instanceof SkiagramError)) throw damage;
    return { ...instance, damage };
  }
}
