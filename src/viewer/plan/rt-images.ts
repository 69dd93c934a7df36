// A plan's RT Images, as X-rays to compare and align, and the result as a couch shift.
import type { Geometry } from '../../geometry/geometry.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { loadImage } from '../../io/image/load-image.js';
import type { XrayImage } from '../../io/image/xray-image.js';
import { readAttributes } from '../../io/xray/read-attributes.js';
import { isRtImage, rtImageAssumptions, rtImageViews } from '../../io/xray/rt-image.js';
import { rtItems, rtNumbers, rtString } from '../../io/xray/rt-tags.js';
import { refuseOption } from '../../core/error.js';
import { withErrorPrefix } from '../../geometry/fields.js';
import { couchShift } from '../../radiotherapy/couch-shift.js';
import type { Beam, PlanImage } from '../../radiotherapy/plan.js';
import { otherFrame } from '../../radiotherapy/scan-warnings.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { showXrays } from '../xrays/show-xrays.js';
import type { Xray } from '../xrays/xrays.js';
import { goToBeam, looksAlong, shownBeam } from './beam-settings.js';

const signed = (value: number): string => {
  const size = Math.abs(value).toFixed(1);
  return Number(size) ? `${value < 0 ? '−' : '+'}${size}` : size;
};

const TRUSTED_SHIFT = msg(
  'Couch shift back to the plan, in IEC 61217 axes: lateral {lateral}, longitudinal {longitudinal}, vertical {vertical} mm; rotation {rotation}°, pitch {pitch}°, roll {roll}°.',
);
const UNTRUSTED_SHIFT = msg(
  'If this pose is right, the couch shift back to the plan is, in IEC 61217 axes: lateral {lateral}, longitudinal {longitudinal}, vertical {vertical} mm; rotation {rotation}°, pitch {pitch}°, roll {roll}°.',
);

/** A shift of zero, before anything is aligned or moved, would say that the patient lies right. */
function shiftDescriber(beam: Beam, controlPoint: number): Xray['describe'] {
  return (pose, t, isTrusted) => {
    if (pose === IDENTITY_POSE && !isTrusted) return undefined;
    const shift = Object.entries(couchShift(pose, beam, controlPoint)).map(([name, value]) => [name, signed(value)]);
    return t(isTrusted ? TRUSTED_SHIFT : UNTRUSTED_SHIFT, Object.fromEntries(shift));
  };
}

/** The control point from whose source the image was taken, or else the first. */
const controlPointOf = (view: Geometry, beam: Beam): number =>
  Math.max(
    0,
    beam.controlPoints.findIndex((_, controlPoint) => looksAlong(view, { beam, controlPoint })),
  );

function xrayOf(image: XrayImage, views: Geometry[], beam: Beam, notes: string[] = []): Xray {
  if (views.length > 1 && views.length !== image.frames.length) {
    refuseOption(`${image.name} has ${image.frames.length} frames, but ${views.length} views.`);
  }
  return {
    image,
    name: image.name,
    geometry: views[0],
    geometries: views,
    notes: [...image.warnings.map(({ message }) => message), ...notes],
    describe: shiftDescriber(beam, controlPointOf(views[0], beam)),
  };
}

/** Shows one or two of the plan's images, and the first one's beam. */
export async function showPlanImages(
  context: Context,
  chosen: PlanImage[],
  pixels: Map<PlanImage, XrayImage>,
): Promise<void> {
  const { state, signal } = context;
  const request = state.scan?.request;
  for (const each of chosen) pixels.set(each, pixels.get(each) ?? (await loadImage([each.file], { signal })));
  const shown = shownBeam(state);
  if (!shown || state.scan?.request !== request) return;
  const beams = chosen.map(
    ({ beamNumber }) => shown.plan.beams.find(({ number }) => number === beamNumber) ?? shown.beam,
  );
  const xrays = chosen.map((each, i) => {
    const image = pixels.get(each)!;
    return state.xrays?.find((xray) => xray.image === image) ?? xrayOf(image, each.views, beams[i]);
  });
  goToBeam(context, beams[0], controlPointOf(chosen[0].views[0], beams[0]));
  showXrays(context, xrays);
}

/** An RT Image that comes after its plan takes from that what it leaves out. Undefined for any other X-ray. */
export async function asRtImage(context: Context, image: XrayImage): Promise<Xray | undefined> {
  const set = image.dicomHeader && (await readAttributes(image.dicomHeader));
  const shown = shownBeam(context.state);
  if (!set || !shown || !isRtImage(set)) return undefined;
  const { plan } = shown;
  const planUid = rtString(rtItems(set, 'Referenced RT Plan Sequence')[0], 'Referenced SOP Instance UID');
  const [number] = rtNumbers(set, 'Referenced Beam Number', 1);
  const own = (planUid ?? '') === plan.uid ? plan.beams.find((beam) => beam.number === number) : undefined;
  const beam = own ?? shown.beam;
  const { isocenter, gantry, couch, travel } = beam.controlPoints[0];
  const { patientPosition, sourceToIsocenter } = beam;
  const angles = own && { sourceToIsocenter, couch, gantry: travel.gantry ? undefined : gantry };
  const views = withErrorPrefix(image.name, () => rtImageViews(set, { isocenter, patientPosition, ...angles }));
  const frames = otherFrame(plan.dicom.frameOfReferenceUid, set.string('x00200052'), 'RT Image');
  const notes = [...frames.map(({ message }) => message), ...rtImageAssumptions(set, { patientPosition, ...angles })];
  if (!own)
    notes.push(`${image.name} names no beam of this plan, so it is taken to share the setup of beam ${beam.number}.`);
  goToBeam(context, beam, own ? controlPointOf(views[0], beam) : shown.controlPoint);
  return xrayOf(image, views, beam, notes);
}
