// What shapes a beam's field, from an item of the Beam Sequence: PS3.3, section C.8.8.14.
import type { DataSet } from 'dicom-parser';
import { refuse, type Vec2 } from '../../geometry/fields.js';
import { sinCos } from '../../geometry/rotation.js';
import { quote } from '../../io/errors.js';
import { refuseUnmodelled, rtFloat, rtItems, rtLabel, rtNumbers, rtString } from '../../io/xray/rt-tags.js';
import type { Block, LimitingDevice } from '../plan.js';

export function parseDevices(beam: DataSet): LimitingDevice[] {
  if (rtItems(beam, 'Enhanced RT Beam Limiting Device Sequence').length) {
    refuseUnmodelled(`The field is in an ${rtLabel('Enhanced RT Beam Limiting Device Sequence')}`);
  }
  return rtItems(beam, 'Beam Limiting Device Sequence').map((item) => {
    const type = rtString(item, 'RT Beam Limiting Device Type');
    // A Halcyon numbers its two layers.
    if (!/^((ASYM)?[XY]|MLC[XY]\d?)$/.test(type))
      refuseUnmodelled(`${rtLabel('RT Beam Limiting Device Type')} is ${quote(type)}`);
    const axis = type.includes('X') ? 'x' : 'y';
    if (!type.startsWith('MLC')) return { type, axis };
    const [pairs] = rtNumbers(item, 'Number of Leaf/Jaw Pairs', 1);
    const boundaries = rtNumbers(item, 'Leaf Position Boundaries', pairs + 1);
    if (boundaries.length < 2 || boundaries.some((side, i) => side <= boundaries[i - 1])) {
      refuse(`${rtLabel('Leaf Position Boundaries')} of ${type} is missing or does not rise.`);
    }
    return { type, axis, boundaries };
  });
}

function parseBlock(item: DataSet): Block {
  const type = rtString(item, 'Block Type');
  if (type !== 'APERTURE' && type !== 'SHIELDING') refuseUnmodelled(`${rtLabel('Block Type')} is ${quote(type)}`);
  const data = rtNumbers(item, 'Block Data');
  if (data.length < 6 || data.length % 2) refuse(`A block has no outline in ${rtLabel('Block Data')}.`);
  const outline = Array.from({ length: data.length / 2 }, (_, i): Vec2 => [data[2 * i], data[2 * i + 1]]);
  return { isAperture: type === 'APERTURE', outline };
}

function applicatorOutline(geometry: DataSet): Vec2[] {
  const shape = rtString(geometry, 'Applicator Aperture Shape');
  const isOblong = shape === 'SYM_RECTANGLE';
  const [x, y] = (['Applicator Opening X', 'Applicator Opening Y'] as const).map(
    (name) => rtFloat(geometry, isOblong ? name : 'Applicator Opening') / 2,
  );
  if (!(x > 0 && y > 0)) refuse(`${rtLabel('Applicator Opening')} is missing.`);
  if (isOblong || shape === 'SYM_SQUARE')
    return [
      [-x, -y],
      [x, -y],
      [x, y],
      [-x, y],
    ];
  if (shape !== 'SYM_CIRCULAR') refuseUnmodelled(`${rtLabel('Applicator Aperture Shape')} is ${quote(shape)}`);
  return Array.from({ length: 180 }, (_, i) => sinCos(2 * i)).map(([sin, cos]) => [x * cos, x * sin]);
}

/** The beam's blocks. `unsized` is set if an electron applicator, of a size that is not given, may narrow the field. */
export function parseBlocks(beam: DataSet): { blocks: Block[]; unsized?: boolean } {
  const blocks = rtItems(beam, 'Block Sequence').map(parseBlock);
  const [declared = 0] = rtNumbers(beam, 'Number of Blocks', 1);
  if (blocks.length < declared) refuse(`${rtLabel('Block Sequence')} has ${blocks.length} of its ${declared} blocks.`);
  const [applicator] = rtItems(beam, 'Applicator Sequence');
  // A cut-out lies within its applicator's opening.
  if (!applicator || blocks.some(({ isAperture }) => isAperture)) return { blocks };
  const [geometry] = rtItems(applicator, 'Applicator Geometry Sequence');
  if (geometry) return { blocks: [...blocks, { isAperture: true, outline: applicatorOutline(geometry) }] };
  const type = rtString(applicator, 'Applicator Type');
  // The jaws say nothing of a cone's field.
  if (/CIRC|STEREOTACTIC|INTRAOP/.test(type)) {
    refuseUnmodelled(
      `${rtLabel('Applicator Type')} is ${quote(type)} with no ${rtLabel('Applicator Geometry Sequence')}`,
    );
  }
  return { blocks, unsized: true };
}
