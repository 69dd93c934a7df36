import { isAboutLevels } from '../../volume/levels/warnings.js';
import type { Warning } from '../../volume/volume.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context, State } from '../state.js';
import { button, h, iconButton, type Child } from '../ui/dom.js';
import { message } from './message.js';

/** The loader's warnings, those of later steps such as table removal, the labels', and one for an empty picture. */
export function warningsOf(state: State): Warning[] {
  const { scan, shown, frame } = state;
  const own = volumeOf(state)?.warnings ?? [];
  const loaded = (scan?.original ?? scan?.volume)?.warnings ?? [];
  const later = shown?.volume.warnings.filter((warning) => !loaded.includes(warning)) ?? [];
  return [
    ...own,
    ...later,
    ...new Set(state.bodies?.flatMap((body) => ('mesh' in body && body.mesh.warnings) || [])),
    ...(state.labels?.warnings ?? []),
    ...(frame?.isEmpty ? [{ code: 'empty', message: 'Nothing lies in the beam. Try Reset.' }] : []),
  ];
}

/** The buttons that answer a warning. */
function remedies({ state, set, t }: Context, warning: Warning): Child[] {
  const { volume, request } = state.scan!;
  const remedy = (text: string, patch: Partial<State>): Child => button(text, () => set(patch), { class: 'filled' });
  return [
    warning.code === 'masked' &&
      !!request.src &&
      remedy(t('Keep those values'), { request: { ...request, unit: 'hu' } }),
    warning.code === 'not-hounsfield' && volume.unit !== 'hu' && remedy(t('Read as HU'), { unit: 'hu' }),
    warning.code.endsWith('-spacing') &&
      volume.warnings.includes(warning) &&
      remedy(t('Voxel size…'), { isSpacingOpen: true }),
    isAboutLevels(warning) && remedy(t('Air and water…'), { isLevelsOpen: true }),
  ];
}

export function warningLines(context: Context): HTMLElement {
  const { state, t, watch } = context;
  const lines = h('div', { class: 'warnings', role: 'status' });
  const dismissed = new Set<string>();
  let listed = '';
  function refresh(): void {
    const warnings = state.scan ? warningsOf(state).filter((warning) => !dismissed.has(warning.message)) : [];
    if (JSON.stringify(warnings) === listed) return;
    listed = JSON.stringify(warnings);
    const items = warnings.map((warning) => {
      const dismiss = iconButton('close', t('Dismiss'), () => dismissed.add(warning.message) && refresh());
      return message('warning', t.message(warning), ...remedies(context, warning), dismiss);
    });
    lines.replaceChildren(...items);
  }
  let request: unknown;
  watch(['scan'], ({ scan }) => {
    // The buttons hold on to their scan, so they are made again.
    listed = '';
    if (scan?.request !== request) dismissed.clear();
    request = scan?.request;
  });
  watch(['scan', 'unit', 'shown', 'labels', 'frame', 'bodies'], refresh);
  return lines;
}
