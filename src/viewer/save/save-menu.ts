import { toAstra } from '../../geometry/conventions/astra.js';
import { toOpenCv } from '../../geometry/conventions/opencv.js';
import { toPlastimatch } from '../../geometry/conventions/plastimatch.js';
import { toRtk } from '../../geometry/conventions/rtk.js';
import { detectorFrame } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import { toMatrix } from '../../geometry/matrix.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { gridCenter } from '../../geometry/views.js';
import { encodeDicom } from '../../io/write/dicom.js';
import type { DisplayImage } from '../../io/write/image.js';
import { encodePng } from '../../io/write/png.js';
import { encodeTiff } from '../../io/write/tiff.js';
import { createRayCaster } from '../../projector/create-projector.js';
import type { Projection } from '../../projector/types.js';
import { currentGeometry, currentView } from '../camera/actions.js';
import { formatAngles } from '../camera/angles.js';
import { isocenterOf } from '../camera/camera.js';
import { collimate } from '../collimator/field.js';
import type { Context, Frame } from '../state.js';
import type { MenuItem } from '../ui/menu.js';
import { videoItems } from '../video/video-items.js';
import { copy, download } from './download.js';
import { saveView, toFragment } from './saved-view.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const pictureOf = ({ width, height, picture, geometry }: Frame): DisplayImage => ({
  width,
  height,
  data: picture!.data,
  pixelSize: detectorFrame(geometry).pixelSize,
});

async function outline({ state, signal }: Context, frame: Frame): Promise<Frame> {
  if (!state.outlined.size) return frame;
  const { withOutlines } = await import('../outlines/draw.js');
  return { ...frame, picture: await withOutlines(frame, state, signal) };
}

/** The integrals on screen, unless those are of a smaller copy. */
async function exactProjection({ state, signal }: Context, { geometry, projection }: Frame): Promise<Projection> {
  if (!state.halvings) return projection!;
  const { volume, clearing } = state.shown!;
  const projector = await createRayCaster(volume, { clearing, backend: state.backend, signal });
  const { projectBodies } = await import('../../projector/scene/scene-caster.js');
  const bodies = [{ caster: projector, pose: IDENTITY_POSE }, ...(state.posed?.casts.map(({ body }) => body) ?? [])];
  return projectBodies(bodies, geometry, { method: state.method, signal }).finally(() => projector.dispose());
}

/** The scan's URL may name a patient or hold a key, so it is left out unless it is asked for. */
function linkOf({ host, state }: Context, keepsSource: boolean): string {
  const url = new URL(location.href);
  if (!keepsSource && url.searchParams.has('src'))
    for (const name of ['src', 'air', 'water', 'spacing', 'labels']) url.searchParams.delete(name);
  const isOneOfSeveral = document.querySelectorAll(host.localName).length > 1;
  url.hash = toFragment(saveView(state), isOneOfSeveral ? host.id : undefined);
  return url.href;
}

export async function saveItems(context: Context): Promise<MenuItem[]> {
  const { state, t } = context;
  // No file is named after the scan, whose name may be the patient's.
  const name = (ending: string): string =>
    `drr-${formatAngles(currentView(state)).replace(/° /g, '-').replace(/[° ]/g, '')}${ending}`;

  const image =
    (ending: string, type: string, encode: (frame: Frame) => BlobPart | Promise<BlobPart>) =>
    async (): Promise<void> => {
      const isReady = (): boolean =>
        !!state.frame?.isFinal &&
        !state.preparing &&
        state.frame.bodies === state.bodies &&
        json(state.frame.geometry) === json(currentGeometry(state));
      if (!isReady()) context.set({ hint: { text: t('Saving once the full picture is drawn') } });
      await context.until(['frame'], isReady);
      const { frame, collimation } = state;
      const picture = collimation ? collimate(frame!, collimation) : frame!.picture;
      download(name(ending), type, await encode({ ...frame!, picture }));
    };
  const text = (ending: string, write: (geometry: Geometry) => string) => (): void =>
    download(
      name(ending),
      ending.endsWith('.json') ? 'application/json' : 'text/plain',
      write(currentGeometry(state)!),
    );

  const { volume, bounds, request } = state.scan!;
  const origin = { isocenter: gridCenter(volume) };
  const inAddress = new URLSearchParams(location.search).getAll('src');
  const isAddressed = inAddress.length > 0 && String(request.src) === String(inAddress);
  const isCone = !currentView(state).parallel;
  const only = (condition: boolean, ...items: MenuItem[]): MenuItem[] => (condition ? items : []);
  const ofPlan = state.scan!.plan && (await import('../plan/save-beam.js'));
  return [
    ...(ofPlan?.beamSaveItems(context, image, pictureOf) ?? []),
    t('Image'),
    [t('PNG'), image('.png', 'image/png', async (frame) => encodePng(pictureOf(await outline(context, frame))))],
    [
      t('TIFF, 32-bit integrals'),
      image('.tif', 'image/tiff', async (frame) =>
        encodeTiff({ ...pictureOf(frame), data: (await exactProjection(context, frame)).data }),
      ),
    ],
    [
      t('DICOM'),
      image('.dcm', 'application/dicom', (frame) => encodeDicom(pictureOf(frame), frame.geometry, state.scan!.volume)),
    ],
    ...(await videoItems(context)),
    t('View and look'),
    [t('Copy link'), () => copy(context, linkOf(context, false))],
    ...only(isAddressed, [t("Copy link with the scan's URL"), () => copy(context, linkOf(context, true))]),
    [t('JSON file'), text('.view.json', () => json(saveView(state)))],
    ...only(!!state.bodies?.length, [
      t('Bodies and their poses'),
      async () =>
        download('scene.json', 'application/json', json((await import('../bodies/saved-scene.js')).saveScene(state))),
    ]),
    t('Geometry'),
    ['Skiagram', text('.geometry.json', json)],
    [
      t('3 × 4 matrix'),
      text('.matrix.txt', (geometry) =>
        toMatrix(geometry)
          .map((row) => `${row.join(' ')}\n`)
          .join(''),
      ),
    ],
    ...only(
      isCone,
      ['OpenCV', text('.opencv.json', (geometry) => json(toOpenCv(geometry)))],
      [
        'Plastimatch',
        text('.plastimatch.txt', (geometry) =>
          toPlastimatch(geometry, { isocenter: isocenterOf(currentView(state), bounds) }),
        ),
      ],
    ),
    ['RTK', text('.rtk.xml', (geometry) => toRtk(geometry, origin))],
    ['ASTRA', text('.astra.json', (geometry) => json(toAstra(geometry, origin)))],
  ];
}
