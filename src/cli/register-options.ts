// The options of `skiagram register`. Scripts depend on these names, so they are kept for good.
import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { MATERIAL_NAMES } from '../projector/scene/materials.js';
import { choice, integer, numbers, repeated, text, type Command } from './arguments.js';
import { fps, LOADING, millimetres, viewNames } from './options.js';

const { series, unit, air, water, spacing, header, quiet } = LOADING;
const SCAN = { series, unit, air, water, spacing, header, quiet };

export const REGISTER = {
  name: 'register',
  usage: 'INPUT --image FILE --output FILE',
  summary: 'Find the pose of a scan or a mesh in one X-ray or several.',
  options: {
    output: { short: 'o', kind: text('FILE'), help: 'The pose, as .json. A .tfm and the overlays go beside it.' },
    image: { kind: repeated(text('FILE')), help: 'An X-ray, or a folder of its frames. Repeat it for each view.' },
    geometry: { kind: repeated(text('FILE')), help: "One for each image. By default the image's own tags." },
    sourceToDetector: { kind: millimetres, help: 'Where the tags or the geometry do not say.' },
    pixelSize: { kind: numbers<[number] | Vec2>('MM[,MM]', [1, 2], millimetres), help: 'On the detector, likewise.' },
    view: { kind: repeated(choice('NAME', viewNames)), help: `Likewise, one for each image: ${viewNames.join(', ')}.` },
    isocenter: {
      kind: numbers<Vec3>('X,Y,Z', [3]),
      help: "Likewise, in LPS millimetres. By default the body's middle.",
    },
    mask: {
      kind: repeated(text('FILE')),
      help: 'A picture for each image, which is black where that is to be ignored.',
    },
    start: { kind: text('FILE'), help: 'JSON: an earlier result, or the 16 numbers of a pose.' },
    points: {
      kind: repeated(text('FILE')),
      help: 'JSON, one for each image: a list of { point, pixel } to start from.',
    },
    frame: { kind: integer(0, 1_000_000), help: 'Which frame of the images. By default 0.' },
    track: { help: 'Go on through all later frames, and write a .csv too.' },
    gif: { help: 'With --track: write the overlays of all frames as an animated .gif too.' },
    fps,
    material: {
      kind: choice('NAME', MATERIAL_NAMES),
      help: `Of a mesh: ${MATERIAL_NAMES.join(', ')}. By default steel.`,
    },
    keepTable: { help: "Leave a CT's table in." },
    ...SCAN,
  },
} satisfies Command;
