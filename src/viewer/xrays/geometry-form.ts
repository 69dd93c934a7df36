// Asks how an X-ray was taken, where neither its tags nor a file say.
import type { ViewName } from '../../geometry/views.js';
import type { ImageGeometryOptions } from '../../io/image/image-geometry.js';
import type { XrayImage } from '../../io/image/xray-image.js';
import { pickFiles } from '../open/pick-and-drop.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { button, h } from '../ui/dom.js';
import css from './xrays.css?inline';

const VIEW_OPTIONS: Record<ViewName, string> = {
  PA: msg('PA'),
  AP: msg('AP'),
  'left-lateral': msg('Left lateral'),
  'right-lateral': msg('Right lateral'),
};

/** Undefined if the user cancels, or drops something else. `problem` is what was wrong with the last answer. */
export function askForGeometry(
  context: Context,
  image: XrayImage,
  known: ImageGeometryOptions,
  problem?: string,
): Promise<ImageGeometryOptions | undefined> {
  const { state, set, host, t } = context;
  const number = (value: number | undefined, min: number, max: number): HTMLInputElement =>
    h('input', { type: 'number', required: true, step: 'any', min, max, value });
  const distance = number(known.sourceToDetector ?? image.sourceToDetector, 10, 1e5);
  const pixel = number([known.pixelSize ?? image.pixelSize].flat()[0], 1e-4, 100);
  const names = Object.entries(VIEW_OPTIONS).map(([value, name]) =>
    h('option', { value, selected: value === (known.view ?? 'AP') }, t(name)),
  );
  const view = h('select', {}, ...names);
  const cover = h('div', { class: 'cover' });
  let question: Context['state']['xrayQuestion'];

  return new Promise<ImageGeometryOptions | undefined>((answer) => {
    const cancel = (): void => answer(undefined);
    // Not a submit event, which a sandboxed frame without `allow-forms` never sends.
    function apply(): void {
      if (!distance.reportValidity() || !pixel.reportValidity()) return;
      const pixelSize = pixel.valueAsNumber === image.pixelSize?.[0] ? image.pixelSize : pixel.valueAsNumber;
      answer({ ...known, sourceToDetector: distance.valueAsNumber, pixelSize, view: view.value as ViewName });
    }
    function onKey(event: KeyboardEvent): void {
      if (event.key !== 'Enter') return;
      // The key would go on to press the button that gets the focus next.
      event.preventDefault();
      apply();
    }
    for (const input of [distance, pixel]) input.addEventListener('keydown', onKey);
    cover.addEventListener('keydown', ({ key }) => key === 'Escape' && cancel());
    const chooseFile = button(t('Geometry file…'), () => pickFiles(context, 'files'));
    cover.append(
      h(
        'div',
        { class: 'card xray-form', role: 'dialog', 'aria-label': t('How the X-ray was taken') },
        h('h2', {}, t('How was {name} taken?', { name: image.name })),
        h(
          'p',
          {},
          problem
            ? t.message(problem)
            : t('It has {width} × {height} pixels. Drop its geometry file, or give these.', {
                width: image.width,
                height: image.height,
              }),
        ),
        h('label', {}, t('Source to detector (mm)'), distance),
        h('label', {}, t('Pixel size on the detector (mm)'), pixel),
        !known.file && h('label', {}, t('View'), view),
        h('div', {}, chooseFile, button(t('Cancel'), cancel), button(t('Show'), apply, { class: 'filled' })),
      ),
    );
    const { request } = state;
    set({ xrayQuestion: (question = { answer: (file) => answer({ file }) }) });
    const isOver = (): boolean => state.xrayQuestion !== question || state.request !== request;
    context.until(['xrayQuestion', 'request'], isOver).then(cancel, cancel);
    adoptStyles(host.shadowRoot!, css);
    host.shadowRoot!.querySelector('.stage')!.append(cover);
    distance.focus({ preventScroll: true });
  }).finally(() => {
    cover.remove();
    if (state.xrayQuestion === question) set({ xrayQuestion: undefined });
  });
}
