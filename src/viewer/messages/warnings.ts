import { volumeOf } from '../scan/prepare.js';
import type { Context, State } from '../state.js';
import { button, h, iconButton } from '../ui/dom.js';
import { message } from './message.js';

/** The loader's warnings, those of later steps such as table removal, and one for an empty picture. */
export function warningsOf(state: State): { code: string; message: string }[] {
  const { shown, frame } = state;
  const own = volumeOf(state)?.warnings ?? [];
  const later = shown?.volume.warnings.filter((warning) => !state.scan?.volume.warnings.includes(warning)) ?? [];
  return [
    ...own,
    ...later,
    ...(frame?.isEmpty ? [{ code: 'empty', message: 'Nothing lies in the beam. Try Reset.' }] : []),
  ];
}

export function warningLines({ state, set, watch }: Context): HTMLElement {
  const lines = h('div', { class: 'warnings', role: 'status' });
  const dismissed = new Set<string>();
  let listed = '';
  function refresh(): void {
    const warnings = warningsOf(state).filter((warning) => !dismissed.has(warning.message));
    if (JSON.stringify(warnings) === listed) return;
    listed = JSON.stringify(warnings);
    const items = warnings.map(({ code, message: text }) =>
      message(
        'warning',
        text,
        code === 'not-hounsfield' && button('Read as HU', () => set({ unit: 'hu' }), { class: 'filled' }),
        iconButton('close', 'Dismiss', () => dismissed.add(text) && refresh()),
      ),
    );
    lines.replaceChildren(...items);
  }
  watch(['scan'], () => dismissed.clear());
  watch(['scan', 'unit', 'shown', 'frame'], refresh);
  return lines;
}
