// Every option of the command. Scripts depend on these names, so they are kept for good.
import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { PATIENT_POSITIONS } from '../geometry/linac.js';
import { VIEWS, type ViewName } from '../geometry/views.js';
import { MAX_GIF_FRAME_RATE } from '../io/write/gif.js';
import { METHODS } from '../projector/types.js';
import { PRESETS } from '../radiograph/look.js';
import {
  choice,
  edgeSides,
  number,
  numbers,
  repeated,
  text,
  integer,
  type Command,
  type ValueParser,
} from './arguments.js';
import { shardParser } from './shard.js';

const degrees = number('DEG');
export const millimetres = number('MM', 'a positive number', (mm) => mm > 0);
export const viewNames = Object.keys(VIEWS) as ViewName[];

const httpHeader: ValueParser<[string, string]> = {
  label: '"NAME: VALUE"',
  expected: 'a name, a colon and a value',
  read: (word) => /^([\w-]+):\s*([ -~]*)$/.exec(word)?.slice(1) as [string, string] | undefined,
};

const header = { kind: repeated(httpHeader), help: 'An HTTP header for a URL. May be repeated.' };

const labels = { kind: repeated(text('INPUT')), help: 'A segmentation: a file, folder, zip or URL. May be repeated.' };
const structures = repeated(text('NAMES'));

export const DEFAULT_FPS = 10;
export const fps = {
  kind: number('N', `a number from 0.1 to ${MAX_GIF_FRAME_RATE}`, (n) => n >= 0.1 && n <= MAX_GIF_FRAME_RATE),
  help: `A GIF's frames a second. By default ${DEFAULT_FPS}.`,
};

const orAll = (kind: ValueParser<number>): ValueParser<number | 'all'> => ({
  label: 'N|all',
  expected: `${kind.expected}, or all`,
  read: (word) => (word === 'all' ? word : kind.read(word)),
});

export const LOADING = {
  plan: { kind: text('UID'), help: 'Which of several radiotherapy plans to open. info lists them.' },
  series: { kind: text('UID'), help: 'Which of several series to open. info lists them.' },
  unit: { kind: choice('UNIT', ['hu', 'relative'] as const), help: 'hu or relative: take the values as they are.' },
  air: { kind: number('VALUE'), help: "The file's value for air. By default found from the scan." },
  water: { kind: number('VALUE'), help: "The file's value for water. By default found from the scan." },
  spacing: {
    kind: numbers<[number] | Vec3>('MM[,MM,MM]', [1, 3], millimetres),
    help: "The voxel size, in place of the file's.",
  },
  header,
  quiet: { short: 'q', help: 'Show no progress.' },
};

export const VIEW = {
  name: 'view',
  usage: 'INPUT',
  summary: 'Open the scan in the viewer, served to this machine only.',
  options: {
    port: { kind: integer(0, 65535), help: 'By default any free port.' },
    noOpen: { help: 'Print the address, and start no browser.' },
    air: { kind: number('VALUE'), help: "The file's value for air. Give --water too." },
    water: { kind: number('VALUE'), help: "The file's value for water." },
    spacing: LOADING.spacing,
    labels,
    header,
  },
} satisfies Command;

export const INFO = {
  name: 'info',
  usage: 'INPUT',
  summary: "Print the series, size, spacing, orientation, range and warnings, and a plan's beams.",
  options: { json: { help: 'Print JSON.' }, labels, ...LOADING },
} satisfies Command;

export const RENDER = {
  name: 'render',
  usage: 'INPUT --output FILE',
  summary: 'Write X-ray images, on all cores and with no browser.',
  options: {
    output: {
      short: 'o',
      kind: text('FILE'),
      help: '.png, .dcm or an animated .gif: the radiograph. .tif, .pfm or .raw: the exact integral.',
    },
    view: { kind: choice('NAME', viewNames), help: `${viewNames.join(', ')}. By default PA.` },
    primary: { kind: degrees, help: 'C-arm: LAO is positive, RAO negative.' },
    secondary: { kind: degrees, help: 'C-arm: cranial is positive, caudal negative.' },
    roll: { kind: degrees, help: 'C-arm: turn the detector clockwise.' },
    mirror: { help: "C-arm: swap the image's left and right." },
    parallel: { help: 'C-arm: a parallel beam.' },
    gantry: { kind: degrees, help: "Linac: IEC 61217 angles, for a beam's-eye view." },
    collimator: { kind: degrees, help: 'Linac.' },
    couch: { kind: degrees, help: 'Linac.' },
    patientPosition: {
      kind: choice('CODE', PATIENT_POSITIONS),
      help: "Linac: HFS, FFP and so on. By default the scan's, or HFS.",
    },
    orbit: { kind: integer(1, 100_000), help: 'This many views, in equal steps of the primary or gantry angle.' },
    arc: { kind: degrees, help: "The orbit's N steps add up to this. By default 360." },
    geometry: {
      kind: repeated(text('FILE')),
      help: 'JSON, Plastimatch, RTK, a matrix or a DICOM X-ray. May be repeated.',
    },
    patientOrientation: {
      kind: edgeSides,
      help: "The patient's sides at a DICOM X-ray's right and bottom edges, such as L,F, if it does not say.",
    },
    rtkY: {
      kind: choice('SIDE', ['L', 'R', 'A', 'P', 'H', 'F'] as const),
      help: "The patient's side that RTK's y points to. By default H.",
    },
    rtkOrigin: {
      kind: numbers<Vec2>('X,Y', [2]),
      help: "The origin of RTK's projections. By default they are centred.",
    },
    beam: {
      kind: repeated(orAll(number('N', "a beam's number", Number.isInteger))),
      help: "Plan: draw this beam's-eye view. May be repeated.",
    },
    controlPoint: {
      kind: orAll(number('N', 'a number from 0', (n) => n >= 0)),
      help: 'Plan: by default 0, or for a .gif the whole beam.',
    },
    outline: { kind: repeated(text('NAME')), help: 'Plan: outline this structure, not the targets. May be repeated.' },
    leaves: { help: "Plan: draw the collimator's leaves too." },
    noOutlines: { help: 'Plan: draw nothing over a .png or .gif.' },
    range: { kind: numbers<Vec2>('LOW,HIGH', [2]), help: 'Plan: keep only these CT numbers.' },
    depth: {
      kind: numbers<Vec2>('NEAR,FAR', [2]),
      help: 'Plan: keep only this slab, in millimetres past the isocentre.',
    },
    isocenter: { kind: numbers<Vec3>('X,Y,Z', [3]), help: "In LPS millimetres. By default the volume's middle." },
    sourceToIsocenter: { kind: millimetres, help: 'By default 1000.' },
    sourceToDetector: { kind: millimetres, help: 'By default 500 more.' },
    offset: { kind: numbers<Vec2>('X,Y', [2]), help: 'Move the detector right and down, in millimetres.' },
    width: { kind: integer(1, 65535), help: 'In pixels. Sizes that are not given are fitted to the volume.' },
    height: { kind: integer(1, 65535), help: 'In pixels.' },
    pixelSize: { kind: numbers<[number] | Vec2>('MM[,MM]', [1, 2], millimetres), help: 'Horizontal, then vertical.' },
    look: { kind: text('LOOK'), help: `${Object.keys(PRESETS).join(', ')}, or a JSON file.` },
    varyNoise: { help: "Image k gets the noise of the look's seed + k. --poses implies it." },
    fps,
    keepTable: { help: "Leave a CT's table in the radiograph." },
    removeTable: { help: 'Take the table out, of the exact integral too.' },
    method: { kind: choice('NAME', METHODS), help: `${METHODS.join(', ')}.` },
    oversampling: { kind: integer(1, 16), help: 'Average N × N rays a pixel.' },
    labels,
    hide: { kind: structures, help: 'Take out these structures: names, patterns such as rib_*, or ids.' },
    isolate: { kind: structures, help: 'Keep only these structures.' },
    masks: { help: "Write each structure's silhouette or, with an exact ending, its path length." },
    mask: { kind: structures, help: 'As --masks, for these structures only.' },
    scene: { kind: text('FILE'), help: 'A scene file: implants and other bodies beside the scan, with their poses.' },
    poses: { kind: text('FILE'), help: "A JSON list of steps, each with the bodies' poses. Every view at each step." },
    paired: { help: 'One view for each step of --poses: the first with the first, and so on.' },
    shard: { kind: shardParser, help: 'Write only share I of N of the images, as the whole run would. I is from 1.' },
    saveGeometry: { help: "Write a single view's geometry beside it, as numbered views have." },
    ...LOADING,
  },
} satisfies Command;
