// Names the structures along the pointer's ray, from the source on.
import { groupBy } from '../../core/group-by.js';
import { length, subtract } from '../../core/vec.js';
import { intoBody, type Pose } from '../../geometry/pose.js';
import { pixelRay } from '../../geometry/project-point.js';
import { structuresAlongRay } from '../../volume/labels/along-ray.js';
import type { Structure } from '../../volume/labels/labels.js';
import { poseOfStructure } from '../bodies/cut-poses.js';
import { forEachPane } from '../features/hooks.js';
import { toPixel } from '../overlay/overlay.js';
import { labelsIn } from '../scan/prepare.js';
import type { Context, State } from '../state.js';
import type { Translate } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { h } from '../ui/dom.js';
import css from './pointer-names.css?inline';
import { structureName } from './structures.js';

const MAX_NAMES = 8;

function structuresAtPointer(state: State): Structure[] {
  const { labels, frame, size, pointer, labelModes, outlined } = state;
  // Only a frame at rest has a projection.
  if (!labels || !frame?.projection || !size || !pointer || !state.controls.includes('overlay')) return [];
  const { geometry } = frame;
  const pixel = toPixel(frame, size, pointer);
  if ([geometry.width, geometry.height].some((side, k) => pixel[k] < -0.5 || pixel[k] > side - 0.5)) return [];
  const isIsolating = labelsIn(state, 'isolate').length > 0;
  const structures = labels.structures.filter(
    ({ id }) => outlined.has(id) || (isIsolating ? labelModes.get(id) === 'isolate' : labelModes.get(id) !== 'hide'),
  );
  const poseOf = ({ id }: Structure): Pose => poseOfStructure(id, frame.bodies);
  const crossings = groupBy(structures, poseOf).flatMap((group) => {
    const ray = pixelRay(intoBody(geometry, poseOf(group[0])), pixel);
    const toMm = geometry.beyondDetector ? Infinity : length(subtract(ray.pixel, ray.origin));
    return structuresAlongRay({ ...labels, structures: group }, ray, geometry.source && [0, toMm]);
  });
  return crossings.sort((a, b) => a.enterMm - b.enterMm).map(({ structure }) => structure);
}

function lineOf({ name, color }: Structure, t: Translate): HTMLElement {
  const line = h('div', {}, structureName(name, t));
  line.style.setProperty('--structure', color);
  return line;
}

export function start(context: Context): void {
  adoptStyles(context.host.shadowRoot!, css);
  forEachPane(context, ({ context: { t, watch }, surface }) => {
    const list = surface.appendChild(h('div', { class: 'along-ray' }));
    let listed: Structure[] = [];
    watch(['frame', 'size', 'pointer', 'controls', 'labels', 'labelModes', 'outlined'], (state) => {
      const found = structuresAtPointer(state);
      if (found.length === listed.length && found.every((structure, i) => structure === listed[i])) return;
      listed = found;
      const more =
        found.length > MAX_NAMES ? [h('div', {}, t('and {count} more', { count: found.length - MAX_NAMES }))] : [];
      list.replaceChildren(...found.slice(0, MAX_NAMES).map((structure) => lineOf(structure, t)), ...more);
    });
  });
}
