// Small scans whose projections are known, in memory and as files. It runs in Node and in the page.

export const DIMS = [48, 40, 32];
export const STEP = 4;
export const ORIGIN = DIMS.map((count) => (-(count - 1) * STEP) / 2);
/** A cube of bone, 16 mm and 1000 HU: to the patient's left, front and head. */
export const BEAD = [40, -16, 24];

const within = (point, center, half) => point.every((x, axis) => Math.abs(x - center[axis]) < half[axis]);

function fill(valueAt) {
  const data = new Int16Array(DIMS[0] * DIMS[1] * DIMS[2]);
  return data.map((_, i) => {
    const index = [i % DIMS[0], Math.floor(i / DIMS[0]) % DIMS[1], Math.floor(i / DIMS[0] / DIMS[1])];
    return valueAt(index.map((n, axis) => ORIGIN[axis] + n * STEP));
  });
}

/** A box of water, 144 × 96 × 112 mm about the origin, with the bead in it and a table of 4 mm behind it. */
export const BODY = fill((point) => {
  if (within(point, BEAD, [8, 8, 8])) return 1000;
  return within(point, [0, 0, 0], [72, 48, 56]) || within(point, [0, 70, 0], [88, 2, 99]) ? 0 : -1000;
});

/** 1 is the bead; 2 is 32 mm of water on the patient's right. */
export const LABELS = fill((point) =>
  within(point, BEAD, [8, 8, 8]) ? 1 : within(point, [-40, 0, 0], [16, 16, 16]) ? 2 : 0,
);

export const body = () => ({ data: BODY, dims: DIMS, spacing: [STEP, STEP, STEP], origin: ORIGIN });

const ascii = (text) => new TextEncoder().encode(text);
const join = (parts) =>
  Uint8Array.from(parts.flatMap((part) => [...new Uint8Array(part.buffer, part.byteOffset, part.byteLength)]));

export function nrrd(data = BODY, isPlaced = true) {
  const place = isPlaced
    ? `space: LPS\nspace directions: (${STEP},0,0) (0,${STEP},0) (0,0,${STEP})\nspace origin: (${ORIGIN})`
    : `spacings: ${STEP} ${STEP} ${STEP}`;
  return join([
    ascii(`NRRD0004\ntype: short\ndimension: 3\nsizes: ${DIMS.join(' ')}\nendian: little\nencoding: raw\n${place}\n\n`),
    data,
  ]);
}

/** The body as CT slices, in implicit little endian. */
export function dicomSeries(number, description, slices = DIMS[2]) {
  const element = (group, tag, value) => {
    const bytes = typeof value === 'string' ? ascii(value.length % 2 ? `${value} ` : value) : value;
    return join([Uint16Array.of(group, tag), Uint32Array.of(bytes.byteLength), bytes]);
  };
  const area = DIMS[0] * DIMS[1];
  const shorts = { 0x2: 1, 0x10: DIMS[1], 0x11: DIMS[0], 0x30: 0, 0x100: 16, 0x101: 16, 0x102: 15, 0x103: 1 };
  return Array.from({ length: slices }, (_, z) => ({
    name: `${number}-${z}.dcm`,
    bytes: join([
      element(0x8, 0x16, '1.2.840.10008.5.1.4.1.1.2\0'),
      element(0x8, 0x18, `2.25.${number}${1000 + z}`),
      element(0x8, 0x60, 'CT'),
      element(0x8, 0x103e, description),
      element(0x10, 0x10, 'Phantom^Box'),
      element(0x20, 0xe, `2.25.${number}`),
      element(0x20, 0x32, [ORIGIN[0], ORIGIN[1], ORIGIN[2] + z * STEP].join('\\')),
      element(0x20, 0x37, '1\\0\\0\\0\\1\\0'),
      ...Object.entries(shorts).map(([tag, value]) =>
        element(0x28, Number(tag), value ? Uint16Array.of(value) : `${STEP}\\${STEP}`),
      ),
      element(0x7fe0, 0x10, BODY.subarray(z * area, (z + 1) * area)),
    ]),
  }));
}
