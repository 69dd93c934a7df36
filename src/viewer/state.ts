// All that a viewer knows. Each part of it watches some fields and sets others; no part calls another.
import type { SeriesChoice } from '../core/error.js';
import type { Progress } from '../core/progress.js';
import type { Vec3 } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import type { BackendChoice, Method, Projection, ProjectorInfo } from '../projector/types.js';
import type { Box } from '../volume/crop.js';
import type { Labels } from '../volume/labels/labels.js';
import type { Clearing } from '../volume/table/clear.js';
import type { AirWaterLevels, Unit, Volume } from '../volume/volume.js';
import type { PlacedBody } from './bodies/bodies.js';
import type { BodyHistory } from './bodies/edit.js';
import type { Size, ScanBounds } from './camera/camera.js';
import type { Point, Tool } from './camera/gestures.js';
import { DEFAULT_VIEW, type View } from './camera/view.js';
import type { Collimation } from './collimator/collimation.js';
import { CONTROLS, type Control } from './controls.js';
import type { ExampleRequest } from './examples/examples.js';
import type { Pane, TileDrawing } from './features/hooks.js';
import type { SegmentationRequest } from './labels/label-request.js';
import type { StructureChoice } from './labels/structures.js';
import type { Landmark } from './landmarks/landmarks.js';
import { DEFAULT_LOOK, type ViewerLook } from './look.js';
import type { OutlinedShape } from './outlines/shapes.js';
import type { BeamSettings } from './plan/beam-settings.js';
import type { OpenPlan, PlanRequest } from './plan/open-plan.js';
import type { Mask } from './render/masks.js';
import type { BodyCast } from './render/painter.js';
import type { Pyramid } from './render/pyramid.js';
import type { Store } from './store.js';
import type { Translate, ViewerStrings } from './strings/translate.js';
import type { ComparisonState } from './xrays/comparison.js';
import type { Xray } from './xrays/xrays.js';

type Input = string | URL | Blob | ArrayBuffer | Uint8Array;

/** What `loadVolume` takes, or the name of a built-in scan, such as `builtin:chest`. */
export type ScanSource = Input | Input[];

/** What to open. */
export interface ScanRequest {
  src?: ScanSource;
  series?: string;
  /** Takes the file's values as they are. */
  unit?: Unit;
  /** In place of the file's. */
  spacing?: Vec3;
  volume?: Volume;
  /** Without it, a radiotherapy plan among the files is opened all the same. */
  plan?: PlanRequest;
}

export interface OpenScan {
  request: ScanRequest;
  volume: Volume;
  /** The volume as it was opened, where chosen levels have replaced it. */
  original?: Volume;
  /** Which of its input's volumes it is. */
  uid?: string;
  plan?: OpenPlan;
  bounds: ScanBounds;
  isSynthetic: boolean;
}

export type LabelMode = 'hide' | 'isolate' | 'tint';

/** What is on screen. */
export interface Frame {
  /** At full resolution, also when the picture is a coarse one. */
  geometry: Geometry;
  view: View;
  isocenter: Vec3;
  bodies?: PlacedBody[];
  /** The pixels that were drawn: in motion, fewer than the geometry's. */
  width: number;
  height: number;
  /** Numbers come back from the device only at rest, so a final frame has both, and a frame of a new view neither. */
  projection?: Projection;
  picture?: ImageData;
  /** Whether nothing better will follow. */
  isFinal: boolean;
  /** Whether no ray of a final frame met anything. */
  isEmpty: boolean;
}

/** It is at right angles to the first view, and follows it, in all that is not given here. */
export interface SecondView {
  view?: Partial<View>;
  /** Shown as it is, until the view is moved. */
  given?: Geometry;
  collimation?: Collimation;
}

/** Something that only the user can settle. Each answer is a button's text, and what it changes. */
export interface Question {
  text: string;
  answers: Record<string, Partial<State>>;
}

/** Work in progress, shown with a progress bar. */
export interface Task extends Progress {
  cancel?(): void;
}

/** What lasts while the element is off the page. */
export interface PersistentState extends ComparisonState {
  request?: ScanRequest;
  /** The host's `plan`, which goes with each scan that it sets. */
  hostPlan?: PlanRequest;
  view: View;
  /** Whether the isocentre, zoom or pan is the user's, and so is dropped with the scan. */
  isPlacedByUser: boolean;
  /** Shown as it is, in place of the view, until the view changes. */
  given?: Geometry;
  /** What Reset goes back to: the last that the host, a link or a saved view asked for. */
  home?: { view: View; given: Geometry | undefined };
  /** The page's fragment when it was last read. */
  followedLink?: string;
  /** All the views of a geometry file, if it has several. */
  projections?: Geometry[];
  secondView?: SecondView;
  collimation?: Collimation;
  look: ViewerLook;
  method?: Method;
  backend: BackendChoice;
  landmarks: Landmark[];
  bodies?: PlacedBody[];
  /** An index into `bodies`. */
  selectedBody?: number;
  bodyHistory?: BodyHistory;
  /** The ids of the structures that have become bodies, and so are taken out of the scan. */
  cutOut?: number[];
  xrays?: Xray[];
  /** Only the site has examples. */
  example?: ExampleRequest;
  /** The names of the bodies that it brought. */
  exampleBodies?: (string | undefined)[];
  controls: Control[];
  strings?: ViewerStrings;
  /** The language of `strings`, from the nearest `lang` attribute. */
  language?: string;
  keepTable: boolean;
  /** The file's values for air and water, in place of those that the loader found. */
  levels?: AirWaterLevels;
  /** The scan that `levels` were applied to. They do not carry over to another. */
  levelsRequest?: ScanRequest;
  labelRequest?: SegmentationRequest;
  /** The host's `structures`, and the labels' or the scan's request that they were last applied to. */
  structureRequest?: { choices: StructureChoice[]; appliedTo?: object };
  /** The files that the user last dropped or picked. */
  dropped?: File[];
  /** The scan that the fields below apply to. They are reset when another opens. */
  chosenFor?: ScanRequest;
  unit?: Unit;
  crop?: Box;
  /** On the scan's grid. */
  labels?: Labels;
  /** By the structures' ids. */
  labelModes: ReadonlyMap<number, LabelMode>;
  /** The ids of the structures whose silhouettes are drawn, whatever their mode. */
  outlined: ReadonlySet<number>;
  /** The host's `beam`. */
  beamRequest?: { number: number };
  beamSettings?: BeamSettings;
  tool: Tool;
  ruler?: [Vec3, Vec3];
  /** The series of the last input that had several. */
  choices?: { src: ScanSource; plan?: PlanRequest; series: SeriesChoice[] };
  size?: Size;
  isSettingsOpen?: boolean;
  isLevelsOpen?: boolean;
  isSpacingOpen?: boolean;
}

/** What is freed when the element leaves the page. */
export interface MountedState {
  scan?: OpenScan;
  /** The last step in preparing the scan: a beam's range of CT numbers and its depth. */
  limitVolume?: (volume: Volume, signal: AbortSignal) => Promise<Volume>;
  /** What rays go through: the scan without its table and hidden parts, or a rough copy until that is ready. */
  shown?: {
    volume: Volume;
    /** What must still be taken as empty in `volume`. `createRayCaster` and `halve` take it, or `applyClearing`. */
    clearing?: Clearing;
    isPreview: boolean;
    hasRemovedTable?: boolean;
  };
  /** `shown` on the device, until `signal` aborts. */
  uploaded?: { pyramid: Pyramid; isPreview: boolean; signal: AbortSignal };
  /** Undefined while they are being made. */
  masks?: Mask[];
  /** What frames draw of the bodies. While a shape goes to the device, it lags behind the state's `bodies`. */
  posed?: { bodies?: PlacedBody[]; casts: BodyCast[] };
  outlinedShapes?: OutlinedShape[];
  /** The views on the stage: one or two. */
  panes?: Pane[];
  /** What the slices show, if not the whole scan. */
  sliceBox?: Box;
  /** What features add to the slices and the inset. */
  drawings?: TileDrawing[];
  /** Of the canvas that frames are drawn to. */
  screen?: CanvasRenderingContext2D;
  frame?: Frame;
  /** The frame that the inset and the angles show: the last, or while the device is struggling, a recent one. */
  reportedFrame?: Frame;
  info?: ProjectorInfo;
  /** How many times the volume on screen is halved, where the GPU cannot hold all of it. */
  halvings?: number;
  loading?: Task;
  preparing?: Task;
  aligning?: Task;
  /** Set while a video is being made. */
  cancelVideo?: () => void;
  /** An X-ray waits for its geometry. */
  xrayQuestion?: { answer(file: File): void };
  isChoosing?: boolean;
  question?: Question;
  error?: Error;
  /** A line that goes away by itself. */
  hint?: { text: string };
  /** For a screen reader only. */
  announcement?: { text: string };
  isKeyListOpen?: boolean;
  pointer?: Point;
  isVisible?: boolean;
}

export type State = PersistentState & MountedState;

export const initialState = (): PersistentState => ({
  view: DEFAULT_VIEW,
  isPlacedByUser: false,
  look: DEFAULT_LOOK,
  backend: 'auto',
  landmarks: [],
  controls: [...CONTROLS],
  keepTable: false,
  labelModes: new Map(),
  outlined: new Set(),
  tool: 'orbit',
});

export const UNMOUNTED: Record<keyof MountedState, undefined> = {
  scan: undefined,
  limitVolume: undefined,
  shown: undefined,
  uploaded: undefined,
  masks: undefined,
  posed: undefined,
  outlinedShapes: undefined,
  panes: undefined,
  sliceBox: undefined,
  drawings: undefined,
  screen: undefined,
  frame: undefined,
  reportedFrame: undefined,
  info: undefined,
  halvings: undefined,
  loading: undefined,
  preparing: undefined,
  aligning: undefined,
  cancelVideo: undefined,
  xrayQuestion: undefined,
  isChoosing: undefined,
  question: undefined,
  error: undefined,
  hint: undefined,
  announcement: undefined,
  isKeyListOpen: undefined,
  pointer: undefined,
  isVisible: undefined,
};

/** What each part of the viewer is given, for as long as the element is on the page. */
export interface Context extends Pick<Store<State>, 'state' | 'set'> {
  readonly host: HTMLElement;
  /** Aborts when the element leaves the page. */
  readonly signal: AbortSignal;
  /** Gives a text in the host's language. strings/translate.ts tells how to use it. */
  readonly t: Translate;
  /** `until` must abort no later than `signal`. */
  watch(keys: (keyof State)[], react: (state: Readonly<State>) => void, until?: AbortSignal): void;
  /** Like `watch`, for work that takes time: the next change aborts it, and a failure is shown. */
  follow(keys: (keyof State)[], work: (signal: AbortSignal) => Promise<void>): void;
  /** Resolves once `isDone`, which is asked at each change of `keys`. */
  until(keys: (keyof State)[], isDone: () => boolean, signal?: AbortSignal): Promise<void>;
  /** Shows an error and tells the host. */
  fail(error: unknown): void;
}
