/** A NIfTI header, with the four bytes that follow it. Offsets are those of nifti1.h and nifti2.h. */
export function niftiHeader({
  version = 1,
  isBigEndian = false,
  magic = `n+${version}`,
  dims = [4, 3, 5],
  datatype = 4,
  pixdim = [1, 2, 3, 4],
  offset = magic[1] === '+' ? (version === 1 ? 352 : 544) : 0,
  scaling = [0, 0],
  units = 2,
  qform = undefined,
  sform = [2, 0, 0, 10, 0, 3, 0, 20, 0, 0, 4, 30],
}: any = {}) {
  const bytes = new Uint8Array(version === 1 ? 352 : 544);
  const view = new DataView(bytes.buffer);
  function put(values: number[], ...places: [number, string][]) {
    const [at, type] = places[version - 1];
    const size = Number(/\d+/.exec(type)) / 8;
    values.forEach((value, i) =>
      (view as any)[`set${type}`](at + size * i, type === 'BigInt64' ? BigInt(value) : value, !isBigEndian),
    );
  }
  put([bytes.length - 4], [0, 'Int32'], [0, 'Int32']);
  put([dims.length, ...dims], [40, 'Int16'], [16, 'BigInt64']);
  put([datatype], [70, 'Int16'], [12, 'Int16']);
  put(pixdim, [76, 'Float32'], [104, 'Float64']);
  put([offset], [108, 'Float32'], [168, 'BigInt64']);
  put(scaling, [112, 'Float32'], [176, 'Float64']);
  put([units], [123, 'Uint8'], [500, 'Int32']);
  put([qform ? 1 : 0, sform ? 1 : 0], [252, 'Int16'], [344, 'Int32']);
  put(qform || [], [256, 'Float32'], [352, 'Float64']);
  put(sform || [], [280, 'Float32'], [400, 'Float64']);
  bytes.set(Buffer.from(magic), version === 1 ? 344 : 4);
  return bytes;
}
