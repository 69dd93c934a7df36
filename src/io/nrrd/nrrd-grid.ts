// Where the voxels of a NRRD lie, by its space fields or else its per-axis ones.
import { splitWords } from '../../core/typed-numbers.js';
import { affineOf, length, type Vec3 } from '../../core/vec.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import type { HeaderFields } from '../raster/header-fields.js';
import { millimetresIn } from '../raster/text-header.js';

/** Each anatomical space, and the signs that take it to LPS. */
const SPACES: [RegExp, Vec3][] = [
  [/^(rast?|right.?anterior.?superior(.?time)?)$/i, [-1, -1, 1]],
  [/^(last?|left.?anterior.?superior(.?time)?)$/i, [1, -1, 1]],
  [/^(lpst?|left.?posterior.?superior(.?time)?)$/i, [1, 1, 1]],
];
const VECTOR = /\([^()]*\)|\[[^[\]]*\]|none/gi;

/** How many numbers a vector has. */
const spaceDimension = (fields: HeaderFields): number =>
  fields.number('space dimension') ?? (/time$|^(ras|las|lps)t$/i.test(fields.get('space') ?? '') ? 4 : 3);

/** A step for each axis, or undefined for one that is not in space: `none`, or NaNs as pynrrd writes them. */
function directionsOf(fields: HeaderFields, dimension: number): (number[] | undefined)[] | undefined {
  const text = fields.get('space directions');
  if (!text) return undefined;
  const items = text.match(VECTOR) ?? [];
  if (items.length !== dimension || /[^\s,;[\]]/.test(text.replace(VECTOR, ''))) {
    fields.refuse('space directions', `a vector such as (1,0,0), or none, for each of the ${dimension} axes`);
  }
  const directions = items.map((item) => {
    const vector = /none/i.test(item) ? [] : fields.numbers('space directions', [spaceDimension(fields)], item)!;
    return vector.every(Number.isNaN) ? undefined : vector;
  });
  return directions.some(Boolean) ? directions : undefined;
}

/** Which axes run through space, as against time, channels or a list. */
export function spatialAxes(fields: HeaderFields, dimension: number): number[] {
  const directions = directionsOf(fields, dimension);
  const kinds = splitWords(fields.get('kinds')?.toLowerCase(), /[\s,;]+/);
  const isSpatial = (axis: number): boolean =>
    directions
      ? Boolean(directions[axis]?.slice(0, 3).some((value) => value !== 0))
      : /^(domain|space|none|\?+)$/.test(kinds[axis] ?? 'domain');
  return [...Array(dimension).keys()].filter(isSpatial).slice(0, 3);
}

/** Millimetres in the unit at each of these places in the field; undefined for a unit that is unknown or left out. */
function unitsOf(fields: HeaderFields, name: string, places: number[]): (number | undefined)[] {
  const units = (fields.get(name) ?? 'mm').match(/"[^"]*"|[^\s,;]+/g) ?? [];
  return places.map((place) => millimetresIn((units[units.length === 1 ? 0 : place] ?? 'missing').replaceAll('"', '')));
}

export function nrrdIndexToWorld(fields: HeaderFields, sizes: number[], axes: number[]): number[] {
  const { fileName: name, warnings } = fields;
  const directions = directionsOf(fields, sizes.length);
  const mm = directions ? unitsOf(fields, 'space units', [0, 1, 2]) : unitsOf(fields, 'units', axes);
  const toLps = SPACES.find(([pattern]) => pattern.test(fields.get('space') ?? ''))?.[1];
  if (!toLps || !directions) warnings.push(unknownOrientation(name, 'gives no directions in an anatomical space'));

  const [spacings, mins, maxs] = ['spacings', 'axis mins', 'axis maxs'].map((field) =>
    axes.map((axis) => fields.numbers(field, [sizes.length])?.[axis] ?? NaN),
  );
  const centers = splitWords((fields.get('centers') ?? fields.get('centerings'))?.toLowerCase(), /[\s,;]+/);
  const isCell = axes.map((axis) => centers[axis] !== 'node');
  const steps = spacings.map((step, i) => step || (maxs[i] - mins[i]) / (sizes[axes[i]] - (isCell[i] ? 0 : 1)));
  if (mm.includes(undefined) || (!directions && !steps.every(Boolean))) warnings.push(unknownSpacing(name));

  const vectors = axes.map((axis, i) => directions?.[axis] ?? [0, 1, 2].map((j) => (i === j ? steps[i] || 1 : 0)));
  if (vectors.some((vector, i) => Math.abs(length(vector as Vec3) / Math.abs(spacings[i]) - 1) > 1e-3)) {
    fields.warnUnread('has spacings that differ from its space directions. The directions are used: check the scale');
  }
  if (!directions && fields.get('space units')) fields.warnUnread('has space units, but no directions in them');
  const corner = mins.map((min, i) => min + (isCell[i] ? steps[i] / 2 : 0) || 0);
  const [x, y, z, origin] = [...vectors, fields.numbers('space origin', [spaceDimension(fields)]) ?? corner].map(
    (vector) => [0, 1, 2].map((i) => vector[i] * (mm[i] ?? 1) * (toLps?.[i] ?? 1) + 0) as Vec3,
  );
  // An origin of NaNs is how the format says that it is not known.
  return affineOf(x, y, z, origin.every(Number.isNaN) ? [0, 0, 0] : origin);
}
