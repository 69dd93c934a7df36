// The Add menu's ways to make a body.
import { subtract } from '../../core/vec.js';
import { translated } from '../../geometry/motion.js';
import { IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Structure } from '../../volume/labels/labels.js';
import { currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import { spacedName, structureName } from '../labels/structures.js';
import type { Context, State } from '../state.js';
import { msg } from '../strings/translate.js';
import { button, h } from '../ui/dom.js';
import { whileLoading } from '../while-loading.js';
import { ownAxis } from './axis.js';
import type { PlacedBody } from './bodies.js';
import { addBody } from './edit.js';
import { cutBody, fillBody, implantMesh, type Implant } from './origins.js';

const FIRST_IMPLANTS = {
  screw: { name: msg('Screw {number}'), material: 'titanium', size: { diameter: 6.5, length: 45 } },
  wire: { name: msg('Wire {number}'), material: 'steel', size: { diameter: 2, length: 150 } },
  ball: { name: msg('Ball {number}'), material: 'steel', size: { diameter: 10 } },
} as const;

/** Enough to show a vessel, and little enough to see the spine through the aorta. */
const FIRST_IODINE_MG_PER_ML = 40;
const MAX_ROWS = 300;

export const atIsocenter = (state: State, mesh: Mesh): Pose =>
  translated(IDENTITY_POSE, subtract(isocenterOf(currentView(state), state.scan!.bounds), ownAxis(mesh).middle));

/** Once it is drawn, the arrow keys move it, unless the user has gone on to something else. */
function addAndFocus(context: Context, body: PlacedBody): void {
  const { state, host } = context;
  addBody(context, body);
  const { bodies } = state;
  function focus(): void {
    const root = host.shadowRoot!;
    if (state.bodies === bodies && root.activeElement?.matches('[aria-haspopup]'))
      root.querySelector<SVGElement>('.handle.middle')?.focus({ preventScroll: true });
  }
  context
    .until(['frame', 'bodies'], () => state.frame?.bodies === bodies || state.bodies !== bodies)
    .then(focus, () => {});
}

export function addImplant(context: Context, kind: Implant['kind']): void {
  const { state, t } = context;
  const { name, material, size } = FIRST_IMPLANTS[kind];
  const mesh = implantMesh(state, { kind, ...size });
  let number = 1;
  const isTaken = (): boolean => !!state.bodies?.some((body) => body.name === t(name, { number }));
  while (isTaken() && number <= state.bodies!.length) number++;
  addAndFocus(context, { mesh, material, pose: atIsocenter(state, mesh), name: t(name, { number }) });
}

/** Asks over the picture. Undefined if the user cancels, or the labels go. */
function chooseStructure(context: Context, title: string): Promise<Structure | undefined> {
  const { state, host, t } = context;
  const { labels } = state;
  const search = h('input', {
    type: 'search',
    placeholder: t('Find a structure'),
    'aria-label': t('Find a structure'),
  });
  const card = h('div', { class: 'card', role: 'dialog', 'aria-label': title });
  const cover = h('div', { class: 'cover' }, card);
  return new Promise<Structure | undefined>((choose) => {
    const cancel = button(t('Cancel'), () => choose(undefined));
    card.append(h('h2', {}, title), search);
    function fill(): void {
      const wanted = spacedName(search.value).toLowerCase().trim();
      const found = labels!.structures.filter(
        ({ name, voxels }) => voxels && structureName(name, t).toLowerCase().includes(wanted),
      );
      const row = (one: Structure): HTMLElement =>
        button(structureName(one.name, t), () => choose(one), { class: 'series filled' });
      while (search.nextSibling) search.nextSibling.remove();
      card.append(cancel, ...found.slice(0, MAX_ROWS).map(row));
    }
    fill();
    search.addEventListener('input', fill);
    search.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || !search.value) return;
      // The key would go on to press the button that gets the focus next.
      event.preventDefault();
      card.querySelector<HTMLElement>('.series')?.click();
    });
    cover.addEventListener('keydown', ({ key }) => key === 'Escape' && choose(undefined));
    void context.until(['labels'], () => state.labels !== labels).then(cancel.click.bind(cancel), () => {});
    host.shadowRoot!.querySelector('.stage')!.append(cover);
    search.focus();
  }).finally(() => cover.remove());
}

export async function pickUpStructure(context: Context): Promise<void> {
  const structure = await chooseStructure(context, context.t('Pick up a bone'));
  if (!structure) return;
  await whileLoading(context, { stage: 'Cutting it out' }, async () =>
    addAndFocus(context, await cutBody(context, [structure], context.state.bodies ?? [])),
  );
}

export async function fillWithIodine(context: Context): Promise<void> {
  const structure = await chooseStructure(context, context.t('Fill with iodine'));
  if (structure) addAndFocus(context, fillBody(context.state, [structure], FIRST_IODINE_MG_PER_ML));
}
