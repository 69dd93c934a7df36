// The viewer's part of radiotherapy. It is fetched with the first plan, and starts before that plan's first frame.
import { SkiagramError } from '../../core/error.js';
import { beamVolume } from '../../radiotherapy/beam-volume.js';
import { controlPointAt } from '../../radiotherapy/control-point.js';
import { geometryOf } from '../camera/camera.js';
import { drawInTiles, forEachPane } from '../features/hooks.js';
import { addSidePanel } from '../panels/side-panel.js';
import type { Context } from '../state.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { addBeamLayer } from './beam-layer.js';
import { changeSettings, firstSettings, goToBeam, looksAlong, shownBeam } from './beam-settings.js';
import { beamInTiles } from './beam-tiles.js';
import { createPlanPanel } from './panel.js';
import css from './plan.css?inline';

function goToRequestedBeam(context: Context): boolean {
  const { scan, beamRequest } = context.state;
  const { beams } = scan!.plan!;
  const beam = beams.find(({ number }) => number === beamRequest?.number);
  if (beam) goToBeam(context, beam);
  else if (beamRequest) {
    const known = beams.map(({ number }) => number).join(', ');
    const message = `The plan has no beam ${beamRequest.number}. Its beams are ${known}.`;
    context.fail(new SkiagramError('invalid-option', message));
  }
  return !!beam;
}

function followPlans(context: Context): void {
  const { state, set } = context;
  let applied = state.beamSettings && state.beamRequest;
  let isFirstScan = !state.scan && !state.chosenFor;

  context.watch(['scan'], ({ scan, beamSettings, request, dropped }) => {
    if (!scan && request) return;
    const mayKeepView = isFirstScan;
    isFirstScan = false;
    if (beamSettings?.request === scan?.request) return;
    const home = beamSettings ? beamSettings.earlierHome : state.home;
    if (!scan?.plan) return set({ beamSettings: undefined, home });
    set({ beamSettings: firstSettings(scan.plan, scan.request, home) });
    applied = state.beamRequest;
    const { src, plan } = scan.request;
    const isUsers = !!dropped && (src === dropped || plan?.isDropped);
    if (!isUsers && goToRequestedBeam(context)) return;
    // A view that the host or a link gave with the export goes before the first beam.
    if (isUsers || !mayKeepView || !home) return goToBeam(context, scan.plan.beams[0]);
    const geometry = state.given ?? geometryOf(state.view, state.scan!.bounds, { width: 1, height: 1, density: 1 });
    const inView = scan.plan.beams.find((beam) => looksAlong(geometry, { beam, controlPoint: 0 }));
    if (inView) changeSettings(context, { number: inView.number });
  });

  // A linac's angles count from how the patient lies, and a plan may have a setup for each beam.
  context.watch(['scan', 'beamSettings'], ({ scan }) => {
    const position = shownBeam(state)?.beam.patientPosition;
    if (position && position !== scan!.bounds.position)
      set({ scan: { ...scan!, bounds: { ...scan!.bounds, position } } });
  });

  // The beam may be set in the same task as the plan that it is of.
  context.follow(['beamRequest', 'request'], async () => {
    const { beamRequest, request, scan } = state;
    if (!scan?.plan || scan.request !== request || beamRequest === applied) return;
    applied = beamRequest;
    if (beamRequest) goToRequestedBeam(context);
    else goToBeam(context, scan.plan.beams[0]);
  });
}

function followLimits({ state, set, watch }: Context): void {
  let recipe: string | undefined;
  watch(['beamSettings', 'scan'], () => {
    const shown = shownBeam(state);
    const { range, depth, beam, controlPoint } = shown ?? {};
    // A slab turns with the beam.
    const { gantry, couch, isocenter } = (depth && controlPointAt(beam!, controlPoint)) ?? {};
    const next = JSON.stringify([range, depth, gantry, couch, isocenter, depth && beam!.patientPosition]);
    if (next === recipe) return;
    recipe = next;
    set({
      limitVolume:
        (range ?? depth) && ((volume, signal) => beamVolume(volume, beam!, { controlPoint, range, depth, signal })),
    });
  });
}

const started = new WeakSet<Context>();

export function startPlans(context: Context): void {
  if (started.has(context)) return;
  started.add(context);
  adoptStyles(context.host.shadowRoot!, css);
  followPlans(context);
  followLimits(context);
  forEachPane(context, (pane, index) => addBeamLayer(pane, index === 0));
  drawInTiles(context, ['beamSettings'], beamInTiles(context));
  addSidePanel(context, createPlanPanel);
}
