// Which beam is shown and how, and the camera that looks along it.
import { length, subtract, type Vec3 } from '../../core/vec.js';
import type { Vec2 } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { beamView } from '../../radiotherapy/beam-view.js';
import { controlPointAt } from '../../radiotherapy/control-point.js';
import { targetsOf } from '../../radiotherapy/draw/beam-lines.js';
import { fieldLoops } from '../../radiotherapy/field.js';
import type { Beam, Plan } from '../../radiotherapy/plan.js';
import { changeView } from '../camera/change-view.js';
import { DEFAULT_VIEW, type View } from '../camera/view.js';
import { keepIfSame } from '../check.js';
import type { Context, ScanRequest, State } from '../state.js';

export interface BeamSettings {
  /** The request whose plan these are for. */
  request: ScanRequest;
  /** What Reset went back to before the plan was opened. */
  earlierHome: State['home'];
  number: number;
  /** A fraction lies between two control points. */
  controlPoint: number;
  field: boolean;
  leaves: boolean;
  graticule: boolean;
  /** Indices into the plan's structures. */
  structures: number[];
  range?: Vec2;
  depth?: Vec2;
}

export type ShownBeam = BeamSettings & { plan: Plan; beam: Beam };

/** At a source distance of a metre, 0.03°. */
const SAME_SOURCE_MM = 0.5;
const [MIN_VIEW_MM, VIEW_MARGIN] = [250, 1.3];
/** So many control points are looked at to fit the view. */
const FIT_SAMPLES = 12;

export function shownBeam({ scan, beamSettings: settings }: State): ShownBeam | undefined {
  const plan = settings?.request === scan?.request ? scan?.plan : undefined;
  const beam = plan?.beams.find(({ number }) => number === settings!.number);
  return beam && { ...settings!, plan: plan!, beam };
}

export const firstSettings = (plan: Plan, request: ScanRequest, earlierHome: State['home']): BeamSettings => ({
  request,
  earlierHome,
  number: plan.beams[0].number,
  controlPoint: 0,
  field: true,
  leaves: true,
  graticule: true,
  structures: targetsOf(plan.structures).map((roi) => plan.structures.indexOf(roi)),
});

export const beamSource = (beam: Beam, controlPoint: number): Vec3 => beamView(beam, { controlPoint }).source as Vec3;

/** Only from the beam's own source does the field's outline enclose what the beam meets. */
export const looksAlong = (
  { source }: Geometry,
  { beam, controlPoint }: Pick<ShownBeam, 'beam' | 'controlPoint'>,
): boolean => !!source && length(subtract(source as Vec3, beamSource(beam, controlPoint))) < SAME_SOURCE_MM;

function fittedSide(beam: Beam): number {
  const last = beam.controlPoints.length - 1;
  const samples = new Set(Array.from({ length: FIT_SAMPLES + 1 }, (_, i) => Math.round((i * last) / FIT_SAMPLES)));
  const reach = [...samples]
    .flatMap((controlPoint) => fieldLoops(beam, controlPoint).flat())
    .reduce((most, point) => Math.max(most, Math.hypot(...point)), 0);
  return Math.max(MIN_VIEW_MM, Math.round(2 * reach * VIEW_MARGIN));
}

function viewAlong(beam: Beam, controlPoint: number, { fieldOfView, pan }: Partial<View>): View {
  const { gantry, couch, isocenter } = controlPointAt(beam, controlPoint);
  const { sourceToIsocenter } = beam;
  return changeView(DEFAULT_VIEW, { machine: 'linac', gantry, couch, isocenter, sourceToIsocenter, fieldOfView, pan });
}

export function changeSettings({ state, set }: Context, change: Partial<BeamSettings>): void {
  set({ beamSettings: { ...state.beamSettings!, ...change } });
}

/** Looks along a beam. With `keepsZoom` the picture's size and pan stay, as they do through an arc. */
export function goToBeam({ state, set }: Context, beam: Beam, controlPoint = 0, keepsZoom = false): void {
  const fitted = { fieldOfView: (keepsZoom && state.home?.view.fieldOfView) || fittedSide(beam) };
  const view = viewAlong(beam, controlPoint, keepsZoom && state.view.fieldOfView ? state.view : fitted);
  set({
    beamSettings: { ...state.beamSettings!, number: beam.number, controlPoint },
    // Where only leaves move, no ray need be cast again.
    view: keepIfSame(state.view, view),
    given: undefined,
    projections: undefined,
    isPlacedByUser: true,
    home: { view: viewAlong(beam, controlPoint, fitted), given: undefined },
  });
}
