// The Save menu's items for a beam.
import type { DisplayImage } from '../../io/write/image.js';
import { encodePng } from '../../io/write/png.js';
import { drawStrokes } from '../../radiotherapy/draw/draw-strokes.js';
import { encodeRtImage } from '../../radiotherapy/write-rt-image.js';
import { currentGeometry } from '../camera/actions.js';
import type { Context, Frame } from '../state.js';
import type { MenuItem } from '../ui/menu.js';
import { strokesOver } from './beam-layer.js';
import { looksAlong, shownBeam } from './beam-settings.js';

type SaveImage = (ending: string, type: string, encode: (frame: Frame) => BlobPart) => () => Promise<void>;

/** `saveImage` waits for the full picture, so the beam is asked for only then. */
export function beamSaveItems(
  { state, t }: Context,
  saveImage: SaveImage,
  pictureOf: (frame: Frame) => DisplayImage,
): MenuItem[] {
  const shown = shownBeam(state);
  if (!shown) return [];
  const ending = `-beam-${shown.number}`;
  const withOutlines = (frame: Frame): BlobPart =>
    encodePng(drawStrokes(pictureOf(frame), strokesOver(frame.geometry, shownBeam(state)!)));
  function rtImage(frame: Frame): BlobPart {
    const { plan, beam, controlPoint } = shownBeam(state)!;
    return encodeRtImage(pictureOf(frame), frame.geometry, plan, beam, { controlPoint });
  }
  const isDrr = !state.scan!.plan!.hasNoScan && looksAlong(currentGeometry(state)!, shown);
  return [
    t('Beam {number}', { number: shown.number }),
    [t('PNG with outlines'), saveImage(`${ending}.png`, 'image/png', withOutlines)],
    ...(isDrr ? [[t('DICOM RT Image'), saveImage(`${ending}.dcm`, 'application/dicom', rtImage)] as MenuItem] : []),
  ];
}
