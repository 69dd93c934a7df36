// From the scan to what rays go through: in its unit, less its table, the hidden labels and what is cropped off.
import { coreCount } from '../../core/cores.js';
import { yieldToEventLoop } from '../../core/event-loop.js';
import { affineOf, column, scale, transformPoint, type Vec3 } from '../../core/vec.js';
import { cropVolume } from '../../volume/crop.js';
import { selectLabels } from '../../volume/labels/select-labels.js';
import { applyClearing, findTable, withTableWarnings } from '../../volume/remove-table.js';
import type { Clearing, TableSearch } from '../../volume/table/clear.js';
import type { Volume, Voxels } from '../../volume/volume.js';
import type { Context, LabelMode, State } from '../state.js';

const PREVIEW_VOXELS = 2 ** 21;
/**
 * With no more cores than this, a preview takes its time from the full picture, and comes only shortly before it. That
 * is worth it only for a scan of more voxels than this.
 */
const [FEW_CORES, LONG_WAIT_VOXELS] = [2, 2 ** 27];

/** The scan in the unit that the user chose. */
export function volumeOf({ scan, unit }: State): Volume | undefined {
  if (!scan || !unit || unit === scan.volume.unit) return scan?.volume;
  return { ...scan.volume, unit, warnings: scan.volume.warnings.filter(({ code }) => code !== 'not-hounsfield') };
}

export const labelsIn = ({ labelModes }: State, mode: LabelMode): number[] =>
  [...labelModes].filter(([, its]) => its === mode).map(([id]) => id);

export const mayHaveTable = (state: State): boolean => volumeOf(state)?.unit === 'hu' && !state.scan!.isSynthetic;

/** Every few voxels of a large volume, which takes no time. */
function previewOf(volume: Volume): Volume | undefined {
  const step = Math.ceil(Math.cbrt(volume.data.length / PREVIEW_VOXELS));
  if (step < 3 || (coreCount() <= FEW_CORES && volume.data.length <= LONG_WAIT_VOXELS)) return undefined;
  const [nx, ny] = volume.dims;
  const dims = volume.dims.map((count) => Math.ceil(count / step)) as Vec3;
  const first = volume.dims.map((count) => ((count - 1) % step) >> 1) as Vec3;
  const data = new (volume.data.constructor as new (length: number) => Voxels)(dims[0] * dims[1] * dims[2]);
  for (let z = 0, i = 0; z < dims[2]; z++) {
    for (let y = 0; y < dims[1]; y++) {
      const row = ((first[2] + z * step) * ny + first[1] + y * step) * nx + first[0];
      for (let x = 0; x < dims[0]; x++) data[i++] = volume.data[row + x * step];
    }
  }
  const [x, y, z] = [0, 1, 2].map((axis) => scale(column(volume.indexToWorld, axis), step));
  return { ...volume, data, dims, indexToWorld: affineOf(x, y, z, transformPoint(volume.indexToWorld, first)) };
}

export function prepareScans(context: Context): void {
  const { state, set } = context;
  let table: TableSearch | undefined;
  /** What `shown` was made from. */
  let recipe: unknown[] = [];
  context.watch(['scan', 'unit'], () => (table = undefined));

  context.follow(
    ['scan', 'unit', 'keepTable', 'crop', 'labels', 'labelModes', 'cutOut', 'limitVolume'],
    async (signal) => {
      const { scan, unit, crop, labels, limitVolume } = state;
      let volume = volumeOf(state);
      const [hide, isolate] = [labelsIn(state, 'hide'), labelsIn(state, 'isolate')];
      const selects = labels && hide.length + isolate.length > 0;
      const cutOut = (labels && state.cutOut) ?? [];
      const dropsTable = mayHaveTable(state) && !state.keepTable;
      const wanted = [
        scan,
        unit,
        dropsTable,
        crop,
        limitVolume,
        selects ? labels : undefined,
        `${hide};${isolate};${cutOut}`,
      ];
      if (!volume) recipe = [];
      if (!volume || wanted.every((part, i) => part === recipe[i])) return set({ preparing: undefined });

      recipe = [];
      set({ preparing: { stage: 'Preparing' } });
      // This task has already received the scan, and shown it to the host and to every panel.
      await yieldToEventLoop();
      signal.throwIfAborted();
      // The search runs in a worker while the preview is drawn.
      const searching = dropsTable && !table ? findTable(volume, { signal }) : undefined;
      searching?.catch(() => undefined);
      /** Left to the projector, which needs no copy of the scan for it, unless a later step makes one anyway. */
      let clearing: Clearing | undefined;
      const preview = !state.shown && previewOf(volume);
      if (preview) {
        set({ shown: { volume: preview, isPreview: true } });
        await context.until(
          ['frame', 'error', 'isVisible'],
          () => !!state.frame || !!state.error || state.isVisible === false,
          signal,
        );
      }
      try {
        if (dropsTable) {
          set({ preparing: { stage: 'Removing the table', cancel: () => set({ keepTable: true }) } });
          const search = table ?? (await searching!);
          signal.throwIfAborted();
          volume = withTableWarnings(volume, (table = search));
          if (selects || crop || limitVolume || cutOut.length)
            volume = await applyClearing(volume, search.clearing, { signal });
          else clearing = search.clearing;
        }
        if (cutOut.length) {
          set({ preparing: { stage: 'Cutting out structures' } });
          volume = await selectLabels(volume, labels!, { hide: cutOut, fill: 'tissue', signal });
        }
        if (selects) {
          set({ preparing: { stage: 'Selecting structures' } });
          volume = await selectLabels(volume, labels, {
            hide,
            isolate: isolate.length ? isolate : undefined,
            signal,
          });
        }
        if (crop) {
          set({ preparing: { stage: 'Cropping' } });
          volume = await cropVolume(volume, crop, { signal });
        }
        if (limitVolume) volume = await limitVolume(volume, signal);
        signal.throwIfAborted();
        recipe = wanted;
      } finally {
        // After a failure, the steps that did work are shown.
        if (!signal.aborted)
          set({
            shown: { volume, clearing, isPreview: false, hasRemovedTable: dropsTable && table?.hasTable },
            preparing: undefined,
          });
      }
    },
  );
}
