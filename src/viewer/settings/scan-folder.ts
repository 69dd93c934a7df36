import type { GUI } from 'lil-gui';
import { column, length } from '../../core/vec.js';
import type { Box } from '../../volume/crop.js';
import { mayHaveTable, volumeOf } from '../scan/prepare.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { h } from '../ui/dom.js';
import { warningsOf } from '../messages/warnings.js';
import { addFolder } from './fields.js';

const CROPS = [
  [msg('Crop right (%)'), msg('Crop left (%)')],
  [msg('Crop front (%)'), msg('Crop back (%)')],
  [msg('Crop feet (%)'), msg('Crop head (%)')],
];
/** The least share of an axis that a crop leaves, in percent. */
const THINNEST = 2;

export function addScanFolder(context: Context, parent: GUI): GUI {
  const { state, set, t, watch } = context;
  const folder = addFolder(context, parent, t('Scan'), ['scan', 'unit', 'keepTable', 'crop', 'choices']);
  const summary = folder.gui.$children.appendChild(h('p', { class: 'report' }));
  watch(['scan', 'unit', 'shown', 'labels'], ({ scan }) => {
    if (!scan) return void (summary.textContent = t('None is open.'));
    const { dims, indexToWorld } = scan.volume;
    const spacing = dims.map((_, axis) => Number(length(column(indexToWorld, axis)).toPrecision(3)));
    const warnings = warningsOf({ ...state, frame: undefined }).map(t.message);
    const size = t('{dimensions} voxels of {spacing} mm', {
      dimensions: dims.join(' × '),
      spacing: spacing.join(' × '),
    });
    summary.textContent = [size, ...warnings].join('\n');
  });

  folder.button(
    t('Another series…'),
    () => set({ isChoosing: true }),
    () => state.choices,
  );
  folder.add(t('Values'), {
    get: () => volumeOf(state)?.unit ?? 'hu',
    put: (unit) => ({ unit }),
    range: { [t('Hounsfield units')]: 'hu', [t('Relative density')]: 'relative' },
    when: () => state.scan && !state.scan.volume.levels,
  });
  folder.button(
    t('Air and water…'),
    () => set({ isLevelsOpen: true, isSettingsOpen: false }),
    () => state.scan,
  );
  folder.button(
    t('Voxel size…'),
    () => set({ isSpacingOpen: true, isSettingsOpen: false }),
    () => state.scan && !state.scan.isSynthetic && !state.scan.volume.dicom,
  );
  folder.add(t('Remove the table'), {
    get: () => !state.keepTable,
    put: (removes) => ({ keepTable: !removes }),
    when: () => mayHaveTable(state),
  });

  /** The percentage of the scan that is cut off at one end of an axis. */
  function cut(end: keyof Box, axis: number): number {
    if (!state.crop || !state.scan) return 0;
    const whole = state.scan.bounds;
    return (100 * Math.abs(state.crop[end][axis] - whole[end][axis])) / (whole.max[axis] - whole.min[axis]);
  }
  CROPS.forEach((names, axis) =>
    (['min', 'max'] as const).forEach((end, i, ends) =>
      folder.add(t(names[i]), {
        get: () => cut(end, axis),
        put(percent) {
          const whole = state.scan!.bounds;
          const { min, max } = structuredClone(state.crop ?? whole);
          const share = Math.min(percent, 100 - THINNEST - cut(ends[1 - i], axis)) / 100;
          const crop = { min, max };
          crop[end][axis] = whole[end][axis] + share * (whole[ends[1 - i]][axis] - whole[end][axis]);
          return { crop };
        },
        range: [0, 100 - THINNEST, 1],
        when: () => state.scan,
      }),
    ),
  );
  folder.button(
    t('Undo the crop'),
    () => set({ crop: undefined }),
    () => state.crop,
  );
  return folder.gui;
}
