// What a DICOM image's stored numbers mean: the Modality LUT module, PS3.3, section C.11.1.
import type { DataSet } from 'dicom-parser';
import { clamp } from '../../core/math.js';
import { overlapsTissue, type ValueHints, type ValueOptions } from '../../volume/levels/calibrate.js';
import type { Padding } from '../../volume/levels/sample.js';
import { emptyValue, type Voxels } from '../../volume/volume.js';
import { viewOf } from '../bytes/source.js';
import { corrupt, quote } from '../errors.js';
import type { Rescale } from '../raster/voxel-store.js';
import { bytesOf, stringOf } from './data-set.js';
import { itemOf } from './items.js';
import type { Slice } from './locations.js';

/** A table that takes the place of slope and intercept. */
export interface ModalityLut {
  /** The stored number of the first entry. */
  first: number;
  entries: Int16Array | Uint16Array;
  type: string;
}

const OTHER_MODALITIES: Record<string, string> = {
  MR: 'an MR scan',
  PT: 'a PET scan',
  NM: 'a nuclear medicine scan',
  US: 'an ultrasound scan',
};

const isHuType = (type: string): boolean => /^(HU|HOUN)/i.test(type);

export function modalityLutOf(name: string, set: DataSet, isSigned: boolean): ModalityLut | undefined {
  const item = itemOf(set, 'x00283000');
  if (!item) return undefined;
  const bytes = bytesOf(item, 'x00283006', Infinity);
  if (bytesOf(item, 'x00283002')?.length !== 6 || !bytes) throw corrupt(name, 'has a Modality LUT without its table');
  const count = item.uint16('x00283002', 0) || 2 ** 16;
  const first = isSigned ? item.int16('x00283002', 1)! : item.uint16('x00283002', 1)!;
  // Entries of 8 bits are found both packed and one to a word.
  const isPacked = bytes.length < 2 * count && item.uint16('x00283002', 2) === 8;
  if (bytes.length < (isPacked ? count : 2 * count)) throw corrupt(name, 'has a Modality LUT that is cut short');
  const type = stringOf(item, 'x00283004');
  // The standard has only unsigned entries, but Hounsfield units are written as signed ones all the same.
  const entries = new (isHuType(type) ? Int16Array : Uint16Array)(count);
  const [view, isLittleEndian] = [viewOf(bytes), item.uint16('x00283002', 2) === bytesOf(item, 'x00283002')![4]];
  for (let i = 0; i < count; i++) entries[i] = isPacked ? bytes[i] : view.getUint16(2 * i, isLittleEndian);
  return { first, entries, type };
}

/** The values of `samples` by the table, but for padding. */
export function lookUp(samples: Voxels, { first, entries }: ModalityLut, padding?: Rescale['padding']): Voxels {
  const { low, high, value: empty } = padding ?? { low: 1, high: 0, value: 0 };
  const values = new Int32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const stored = samples[i];
    values[i] = stored >= low && stored <= high ? empty : entries[clamp(stored - first, 0, entries.length - 1)];
  }
  return values;
}

export interface ValuePlan {
  hints: ValueHints;
  /** What padding becomes as it is read. Where that depends on the values, it is left, and `hints` has its range. */
  paddingValue?: number;
}

/** As much of a slice as says what its values mean. */
export interface SliceValues extends Pick<Slice, 'slope' | 'intercept' | 'rescaleType'> {
  instance: Pick<Slice['instance'], 'identity'>;
  image: Pick<Slice['image'], 'modalityLut' | 'isMonochrome1' | 'padding'>;
}

/** What the headers of a stack say of its values. */
export function planValues(slices: SliceValues[], { unit, air, water }: ValueOptions): ValuePlan {
  const [{ instance, image, rescaleType, slope, intercept }] = slices;
  const { modality = '' } = instance.identity;
  if (Object.hasOwn(OTHER_MODALITIES, modality)) {
    const kind = `is ${OTHER_MODALITIES[modality]}, not a CT, and gives no true X-ray image`;
    return { hints: { kind, isOtherModality: true }, paddingValue: emptyValue(unit ?? 'relative') };
  }
  const type = image.modalityLut?.type ?? rescaleType;
  // US stands for "unspecified".
  const isOtherType = !/^(US)?$/i.test(type) && !isHuType(type);
  const isHu = modality === 'CT' && !image.modalityLut && (!type || isHuType(type));
  const hints: ValueHints = {
    claim: isOtherType ? 'other' : isHu ? 'hu' : undefined,
    kind: isOtherType ? `has values of the type ${quote(type)}, not Hounsfield units` : undefined,
    mayBeInverted: image.isMonochrome1,
  };

  const ends = image.padding?.map((stored) => stored * slope + intercept);
  const padding = ends && ([Math.min(...ends), Math.max(...ends)] as Padding);
  const isUniform = slices.every((slice) => slice.slope === slope && slice.intercept === intercept);
  const known = unit ?? (isHu && !image.isMonochrome1 && air === undefined && water === undefined ? 'hu' : undefined);
  if (!padding && !known) return { hints };
  const isSettled = !padding || known === 'relative' || (known === 'hu' && !overlapsTissue(padding));
  if (isSettled || !isUniform || image.modalityLut) {
    return { hints, paddingValue: emptyValue(known ?? (isHuType(type) || isHu ? 'hu' : 'relative')) };
  }
  return { hints: { ...hints, padding } };
}
