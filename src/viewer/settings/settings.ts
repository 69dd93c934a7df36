// The settings panel. It loads, with lil-gui, when it is first opened.
import { GUI } from 'lil-gui';
import type { Context } from '../state.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { addDeviceFolder } from './device-folder.js';
import { addLabelFolder } from './label-folder.js';
import { addLandmarkFolder } from './landmark-folder.js';
import { addLookFolder } from './look-folder.js';
import { addScanFolder } from './scan-folder.js';
import css from './settings.css?inline';
import { addViewFolder } from './view-folder.js';

export function fillSettings(context: Context, container: HTMLElement): void {
  if (context.signal.aborted) return;
  adoptStyles(context.host.shadowRoot!, css);
  const gui = new GUI({ container, injectStyles: false, closeFolders: true, title: context.t('Settings') });
  const adders = [addViewFolder, addLookFolder, addScanFolder, addLabelFolder, addLandmarkFolder, addDeviceFolder];
  const [view, , , labels] = adders.map((add) => add(context, gui));
  gui.add({ run: () => context.set({ isKeyListOpen: true }) }, 'run').name(context.t('Keyboard shortcuts'));
  // lil-gui's animation ends only on `transitionend`. Where that never comes, a folder stays cut off at a fixed height.
  for (const folder of gui.folders) folder.openAnimated = folder.open;
  context.watch(['labels'], (state) => state.labels && !state.scan?.isSynthetic && labels.open());
  if (labels._closed) view.open();
  // The wheel scrolls the panel. Over a slider, lil-gui would take it.
  container.addEventListener('wheel', (event) => event.stopPropagation(), { capture: true, passive: true });
  context.signal.addEventListener('abort', () => gui.destroy());
}
