// The Save menu's videos. All that makes one is fetched when it is chosen.
import type { Context } from '../state.js';
import type { MenuItem } from '../ui/menu.js';
import type { CreateClip } from './clip.js';

const orbit: CreateClip = async (recording) => (await import('./view-clips.js')).orbitClip(recording);
const list: CreateClip = async (recording) => (await import('./view-clips.js')).listClip(recording);
const beam: CreateClip = async (recording) => (await import('./beam-clip.js')).beamClip(recording);
const track: CreateClip = async (recording) => (await import('./track-clip.js')).trackClip(recording);

async function isBeamDynamic({ state }: Context): Promise<boolean> {
  const [{ shownBeam }, { isDynamic }] = await Promise.all([
    import('../plan/beam-settings.js'),
    import('../../radiotherapy/control-point.js'),
  ]);
  const shown = shownBeam(state);
  return !!shown && isDynamic(shown.beam);
}

async function isTracked({ state }: Context): Promise<boolean> {
  const { alignmentAt } = await import('../xrays/comparison.js');
  return (state.alignments ?? []).filter((_, frame) => alignmentAt(state, frame)).length > 1;
}

export async function videoItems(context: Context): Promise<MenuItem[]> {
  const { state, t } = context;
  if (state.cancelVideo) return [t('Video'), [t('Cancel the video'), state.cancelVideo]];
  const pair = (create: CreateClip, ...labels: [video: string, gif: string]): MenuItem[] =>
    labels.map((label, k) => [label, async () => (await import('./save-video.js')).saveVideo(context, create, k > 0)]);
  const hasTrack = state.alignments && !state.aligning && (await isTracked(context));
  const hasBeam = state.scan!.plan && (await isBeamDynamic(context));
  return [
    t('Video'),
    ...(hasTrack ? pair(track, t('Tracked frames as video'), t('Tracked frames as GIF')) : []),
    ...(hasBeam ? pair(beam, t('Beam as video'), t('Beam as GIF')) : []),
    ...(state.projections ? pair(list, t("The file's views as video"), t("The file's views as GIF")) : []),
    ...pair(orbit, t('Orbit as video'), t('Orbit as GIF')),
  ];
}
