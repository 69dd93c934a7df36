// The top bar: the scan's name, the Open, Add and Save menus, and the panels' toggles.
import { BUILT_IN } from '../open/open-scan.js';
import type { Context } from '../state.js';
import { h, iconButton } from './dom.js';
import { pickFiles } from '../open/pick-and-drop.js';
import { createMenu, type MenuItem } from './menu.js';

function openItems(context: Context): MenuItem[] {
  const { state, set, t } = context;
  const forScan: MenuItem[] = [
    [t('Segmentation…'), () => pickFiles(context, 'labels')],
    [t('Geometry or saved view…'), () => pickFiles(context, 'files')],
  ];
  return [
    [t('Files…'), () => pickFiles(context, 'files')],
    [t('Folder…'), () => pickFiles(context, 'folder')],
    ...(state.choices ? [[t('Another series…'), () => set({ isChoosing: true })] as MenuItem] : []),
    ...(state.scan ? forScan : []),
    t('Synthetic'),
    ...Object.entries(BUILT_IN).map(([src, name]): MenuItem => [t(name), () => set({ request: { src } })]),
  ];
}

/**
 * What the menus start runs in the context of the `viewer`, which outlasts a change of language. `panels` is the column
 * of the inset and the slices.
 */
export function createHeader(context: Context, viewer: Context, panels: HTMLElement): HTMLElement {
  const { state, set, t, watch } = context;
  const open = createMenu(context, 'open', t('Open'), () => openItems(viewer));
  const save = createMenu(context, 'save', t('Save'), async () =>
    (await import('../save/save-menu.js')).saveItems(viewer),
  );
  const add = createMenu(context, 'add', t('Add'), async () =>
    (await import('../features/add-menu.js')).addItems(viewer),
  );
  const name = h('span', { class: 'name' });
  const badge = h('span', { class: 'badge', title: t('Made by a program: this is no patient') }, t('Synthetic'));
  const settings = iconButton('settings', t('Settings'), () => set({ isSettingsOpen: !state.isSettingsOpen }), true);
  const toggle = iconButton('context', t('Slices and inset'), () => {
    const wasShown = panels.offsetWidth > 0;
    panels.classList.toggle('asked', !wasShown);
    panels.classList.toggle('declined', wasShown);
    // Where there is room for only one of the two.
    if (!wasShown && !panels.offsetWidth) set({ isSettingsOpen: false });
  });
  const observer = new ResizeObserver(() => toggle.setAttribute('aria-expanded', String(panels.offsetWidth > 0)));
  observer.observe(panels);
  context.signal.addEventListener('abort', () => observer.disconnect());

  const header = h(
    'header',
    {},
    ...open,
    h('div', { class: 'title' }, name, badge),
    h('slot'),
    ...add,
    ...save,
    toggle,
    settings,
  );
  function closeSettingsOnEscape({ key, target }: KeyboardEvent): void {
    if (key !== 'Escape' || !(target as Element).closest('.settings')) return;
    set({ isSettingsOpen: false });
    settings.focus();
  }
  context.host.shadowRoot!.addEventListener('keydown', closeSettingsOnEscape as EventListener, {
    signal: context.signal,
    capture: true,
  });
  watch(['isSettingsOpen'], () => settings.setAttribute('aria-expanded', String(!!state.isSettingsOpen)));
  watch(['scan', 'controls'], ({ scan, controls }) => {
    name.title = name.textContent =
      (scan?.isSynthetic ? t(BUILT_IN[scan.request.src as string]) : scan?.volume.description) ?? '';
    badge.hidden = !scan?.isSynthetic;
    open[0].hidden = !controls.includes('open');
    save[0].hidden = !controls.includes('save');
    save[0].toggleAttribute('disabled', !scan);
    add[0].hidden = !scan || !controls.includes('add');
    settings.hidden = !controls.includes('settings');
    toggle.hidden = !scan || !(controls.includes('inset') || controls.includes('slices'));
    header.hidden = [open[0], add[0], save[0], settings].every(({ hidden }) => hidden);
  });
  return header;
}
