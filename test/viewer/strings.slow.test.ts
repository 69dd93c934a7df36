// The viewer in a language made from the catalogue: no English may be left on the screen, in any state.
import { expect, test } from 'vitest';
import { BUILT_IN_NAMES } from '../../build/strings/built-in-names.js';
import { buildChest } from '../../src/phantom/chest/build.js';
import { englishIn, PSEUDO_LANGUAGE } from './pseudo-language.js';
import { TOURS, walkStates } from './states.js';
import { useViewer } from './use-viewer.js';

const { user } = useViewer({ keepsShaders: false, viewport: { width: 1280, height: 720 } });

const FROM_FILES =
  /\w+\.(nrrd|png|json)|"(nonsense|sideways)"|\b(Arterial|Venous|CT|[Bb]ead|cyst|Field \d|Test|PTV|HFS)\b(?!\u200b)/g;
/** Formats, keys, axes, and the values that a host's code would use. */
const NAMES =
  /\b(Skiagram|OpenCV|Plastimatch|RTK|ASTRA|ITK|CSV|WebGL2|O, P, W|B|[xyz]|(left|right)-lateral|gjp-\w+|dda|cpu|uint16|float|false)\b/g;

function textsOnPage() {
  const elements = [...kit.viewer.shadowRoot.querySelectorAll('*')];
  const attributes = ['aria-label', 'aria-valuetext', 'aria-description', 'title', 'placeholder', 'label'];
  return elements.flatMap((element) => [
    ...[...element.childNodes].filter((node) => node instanceof Text).map(({ data }) => data),
    ...attributes.map((name) => element.getAttribute(name) ?? ''),
    element.matches('input:not([type]):not([aria-invalid])') ? element.value : '',
  ]);
}

async function englishOnPage() {
  const texts: string[] = await user.page.evaluate(textsOnPage);
  const left = texts.filter((text) => englishIn(text.replace(FROM_FILES, ' ').replace(NAMES, ' ')).length);
  return left.map((text) => text.replace(/[A-Za-z]+\u200b/g, '…'));
}

test.each(Object.keys(TOURS))('no English is left in the tour "%s"', { timeout: 240_000 }, async (tour) => {
  const left = new Set<string>();
  const look = async () => (await englishOnPage()).forEach((text) => left.add(text));
  await walkStates(user, look, { width: 1280, height: 720, strings: PSEUDO_LANGUAGE }, [tour]);
  expect([...left]).toEqual([]);
});

test('nor in the built-in scan and its plan', { timeout: 240_000 }, async () => {
  await user.mount({ src: 'builtin:chest-plan', backend: 'cpu', width: 1280, height: 720, strings: PSEUDO_LANGUAGE });
  await user.openFolder('Labels');
  expect(await englishOnPage()).toEqual([]);
});

test('the catalogue names each structure of the built-in chest', () => {
  expect(BUILT_IN_NAMES).toEqual(expect.arrayContaining(Object.values(buildChest().names)));
});
