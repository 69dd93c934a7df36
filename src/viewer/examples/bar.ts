// The row of examples under the top bar. It shows only while a built-in scan is open, or none.
import { isBuiltIn } from '../open/open-scan.js';
import type { Context } from '../state.js';
import { keepTranslated } from '../strings/keep-translated.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { h, iconButton } from '../ui/dom.js';
import css from './bar.css?inline';
import { EXAMPLES, type ExampleName, type ExampleRequest } from './examples.js';
import { holdsWork, openExamples } from './open-example.js';

function choose({ state, set, t, host }: Context, example: ExampleRequest): void {
  if (!holdsWork(state)) return set({ example });
  const text = t('This discards what you have added to the picture.');
  set({ question: { text, answers: { [t('Discard it')]: { example }, [t('Keep it')]: {} } } });
  host.shadowRoot!.querySelector<HTMLElement>('.question button')?.focus();
}

function createLink(context: Context, name: ExampleName): HTMLElement {
  function onclick(event: MouseEvent): void {
    // These ask for another tab or window.
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose(context, { name });
  }
  const link = h('a', { href: `?example=${name}`, onclick }, context.t(EXAMPLES[name].title));
  context.watch(['example'], ({ example }) => link.setAttribute('aria-current', String(example?.name === name)));
  return link;
}

function createBar(context: Context): HTMLElement {
  const { watch, t } = context;
  const links = (Object.keys(EXAMPLES) as ExampleName[]).map((name) => createLink(context, name));
  const caption = h('p', { role: 'status' });
  const close = iconButton('close', t('Close the example'), () => {
    links[0].focus();
    choose(context, {});
  });
  const bar = h(
    'nav',
    { class: 'examples', 'aria-label': t('Examples') },
    h('div', { class: 'group' }, h('span', {}, t('Examples')), ...links),
    caption,
    close,
  );
  watch(['example'], ({ example }) => {
    close.hidden = !example?.name;
    caption.textContent = example?.name
      ? t(EXAMPLES[example.name].caption)
      : t('Try an example, or open a CT. It stays on this device.');
  });
  watch(['request', 'scan', 'controls'], ({ request, scan, controls }) => {
    const isOwnScan = (request && !isBuiltIn(request.src)) || scan?.isSynthetic === false;
    bar.hidden = isOwnScan || !controls.includes('open');
  });
  return bar;
}

export function offerExamples(context: Context): void {
  const root = context.host.shadowRoot!;
  adoptStyles(root, css);
  root.querySelector('.body')!.before(keepTranslated(context, createBar));
  openExamples(context);
}
