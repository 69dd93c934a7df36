// A small DICOM writer. An attribute is 'ggggeeee': [VR, value], and undefined leaves it out.
import { deflateRawSync } from 'node:zlib';

export type Attributes = Record<string, [string, any] | undefined>;

export const IMPLICIT = '1.2.840.10008.1.2';
export const EXPLICIT = '1.2.840.10008.1.2.1';
export const DEFLATED = '1.2.840.10008.1.2.1.99';
export const BIG_ENDIAN = '1.2.840.10008.1.2.2';
export const GE_PRIVATE = '1.2.840.113619.5.2';

const UNDEFINED_LENGTH = 0xffffffff;

function encode(attributes: Attributes, syntax: string): Buffer {
  const order = (bytes: Buffer) => (syntax === BIG_ENDIAN ? bytes.reverse() : bytes);
  const u16 = (value: number) => order(Buffer.from(Uint16Array.of(value).buffer));
  const u32 = (value: number) => order(Buffer.from(Uint32Array.of(value).buffer));
  const item = (element: number, body: Uint8Array) => [u16(0xfffe), u16(element), u32(body.length), body];
  const even = (body: Uint8Array, pad = 0) => Buffer.concat([body, Buffer.alloc(body.length % 2, pad)]);

  function valueOf(vr: string, value: any): Buffer {
    if (vr === 'US' || vr === 'SS') return u16(value);
    if (vr === 'UL') return u32(value);
    if (Array.isArray(value) && (vr === 'SQ' || vr === 'OB')) {
      const items = value.flatMap((each) => item(0xe000, vr === 'SQ' ? encode(each, syntax) : even(each)));
      return Buffer.concat([...items, ...item(0xe0dd, Buffer.alloc(0))]);
    }
    if (!ArrayBuffer.isView(value)) return even(Buffer.from([value].flat().join('\\')), vr === 'UI' ? 0 : 32);
    const bytes = even(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return vr === 'OW' && [BIG_ENDIAN, GE_PRIVATE].includes(syntax) ? bytes.swap16() : bytes;
  }

  const present = Object.keys(attributes).filter((tag) => attributes[tag]);
  return Buffer.concat(
    present.sort().flatMap((tag) => {
      const [vr, value] = attributes[tag]!;
      const body = valueOf(vr, value);
      const length = Array.isArray(value) && (vr === 'SQ' || vr === 'OB') ? UNDEFINED_LENGTH : body.length;
      const long = /^(O.|SQ|UN|UT)$/.test(vr) ? [u16(0), u32(length)] : [u16(length)];
      const header = [IMPLICIT, GE_PRIVATE].includes(syntax) ? [u32(length)] : [Buffer.from(vr), ...long];
      return [u16(parseInt(tag.slice(0, 4), 16)), u16(parseInt(tag.slice(4), 16)), ...header, body];
    }),
  );
}

export function dicom(attributes: Attributes, syntax = EXPLICIT, { isBare = false } = {}) {
  const body = encode(attributes, syntax);
  if (isBare) return new Uint8Array(body);
  const meta = encode({ '00020002': attributes['00080016'], '00020010': ['UI', syntax] }, EXPLICIT);
  const start = [Buffer.alloc(128), Buffer.from('DICM'), encode({ '00020000': ['UL', meta.length] }, EXPLICIT), meta];
  return new Uint8Array(Buffer.concat([...start, syntax === DEFLATED ? deflateRawSync(body) : body]));
}

/** Slice `k` of an axial CT of 4 × 3 pixels, of 2 × 3 mm, 4 mm apart, whose values are 37 × the voxel's number − 1000. */
export const ctSlice = (k: number, changes: Attributes = {}): Attributes => ({
  '00080008': ['CS', 'ORIGINAL\\PRIMARY\\AXIAL'],
  '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.2'],
  '00080018': ['UI', `1.2.3.4.${k}`],
  '00080060': ['CS', 'CT'],
  '0008103e': ['LO', 'Chest'],
  '00100010': ['PN', 'Phantom^Ramp'],
  '00100020': ['LO', 'P1'],
  '00185100': ['CS', 'HFS'],
  '0020000d': ['UI', '1.2.1'],
  '0020000e': ['UI', '1.2.3'],
  '00200013': ['IS', k + 1],
  '00200032': ['DS', [10, 20, 30 + 4 * k]],
  '00200037': ['DS', [1, 0, 0, 0, 1, 0]],
  '00200052': ['UI', '1.2.2'],
  '00280002': ['US', 1],
  '00280004': ['CS', 'MONOCHROME2'],
  '00280010': ['US', 3],
  '00280011': ['US', 4],
  '00280030': ['DS', [3, 2]],
  '00280100': ['US', 16],
  '00280101': ['US', 12],
  '00280102': ['US', 11],
  '00280103': ['US', 0],
  '00281052': ['DS', -1000],
  '00281053': ['DS', 1],
  '7fe00010': ['OW', Uint16Array.from({ length: 12 }, (_, i) => 37 * (12 * k + i))],
  ...changes,
});

/** The files of such a CT, by name. */
export function ctSeries(
  changes: (k: number) => Attributes = () => ({}),
  { syntax = EXPLICIT, folder = '', count = 5, isBare = false } = {},
) {
  const slices = Array.from({ length: count }, (_, k) => dicom(ctSlice(k, changes(k)), syntax, { isBare }));
  return Object.fromEntries(slices.map((bytes, k) => [`${folder}${k}.dcm`, bytes]));
}

/** The same CT as one enhanced image, with its frames in this order. */
export const enhancedCt = (order: number[], changes: Attributes = {}): Attributes =>
  ctSlice(0, {
    '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.2.1'],
    '00200032': undefined,
    '00200037': undefined,
    '00280008': ['IS', order.length],
    '00280030': undefined,
    '00281052': undefined,
    '52009229': [
      'SQ',
      [
        {
          '00209116': ['SQ', [{ '00200037': ['DS', [1, 0, 0, 0, 1, 0]] }]],
          '00289110': ['SQ', [{ '00280030': ['DS', [3, 2]] }]],
        },
      ],
    ],
    '52009230': [
      'SQ',
      order.map((k, frame) => ({
        '00209111': ['SQ', [{ '00209128': ['UL', order.slice(0, frame + 1).filter((each) => each === k).length] }]],
        '00209113': ['SQ', [{ '00200032': ['DS', [10, 20, 30 + 4 * k]] }]],
        '00289145': ['SQ', [{ '00281052': ['DS', 444 * k - 1000], '00281053': ['DS', 37] }]],
      })),
    ],
    '7fe00010': ['OW', Uint16Array.from({ length: 12 * order.length }, (_, i) => i % 12)],
    ...changes,
  });
