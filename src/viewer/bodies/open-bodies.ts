// Dropped meshes and scene files.
import { refuseOption } from '../../core/error.js';
import { decodeUnicode } from '../../io/bytes/unicode.js';
import { loadMesh } from '../../io/mesh/load-mesh.js';
import { parseJson } from '../check.js';
import { activeLabelRequest } from '../labels/label-request.js';
import { namingFile } from '../open/open-files.js';
import type { Context } from '../state.js';
import { whileLoading } from '../while-loading.js';
import { atIsocenter } from './add-bodies.js';
import type { PlacedBody } from './bodies.js';
import { editBodies } from './edit.js';
import { fileMesh } from './origins.js';
import { restoreScene, type MeshReader } from './saved-scene.js';

/** A scene file replaces the bodies. Meshes that it does not name are added at the isocentre. */
export async function openBodies(context: Context, files: File[]): Promise<void> {
  const { state } = context;
  const { chosenFor } = state;
  if (!state.scan) refuseOption(`${files[0].name}: Bodies need a scan. Open that first.`);
  const [sceneFile] = files.filter(({ name }) => /\.json$/i.test(name));
  // It may name structures of labels that were dropped with it.
  const hasLabelsRead = (): boolean => !activeLabelRequest(state) || state.labelRequest!.openedFor === state.request;
  if (sceneFile) await context.until(['labelRequest', 'request'], hasLabelsRead);
  const meshFiles = files.filter(({ name }) => !/\.(json|mtl)$/i.test(name));
  const unnamed = new Set(meshFiles);
  const reading = new AbortController();
  const { signal } = reading;
  const loading = { stage: 'Reading bodies', cancel: () => reading.abort() };
  context.until(['chosenFor'], () => state.chosenFor !== chosenFor, signal).then(loading.cancel, () => {});
  context.signal.addEventListener('abort', loading.cancel, { signal });
  const read: MeshReader = (name, space) => {
    const file = meshFiles.find((one) => one.name === name);
    if (file) unnamed.delete(file);
    return file && loadMesh(file, { space, signal });
  };
  await whileLoading(context, loading, async () => {
    const restored =
      sceneFile &&
      (await namingFile(sceneFile, async () => {
        const text = decodeUnicode(new Uint8Array(await sceneFile.arrayBuffer()));
        return restoreScene(context, parseJson('It', text), read);
      }));
    const added: PlacedBody[] = [];
    for (const file of unnamed) {
      const { name } = file;
      const mesh = fileMesh(state, { file: name, loaded: await namingFile(file, () => loadMesh(file, { signal })) });
      added.push({ mesh, material: 'titanium', pose: atIsocenter(state, mesh), name });
    }
    signal.throwIfAborted();
    const bodies = [...(restored ?? state.bodies ?? []), ...added];
    editBodies(context, bodies, added.length ? bodies.length - 1 : undefined);
  }).finally(loading.cancel);
}
