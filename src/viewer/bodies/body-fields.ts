// The fields of the selected body: its size, its material and its pose.
import { length, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import { motionOf, translated } from '../../geometry/motion.js';
import { IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import { checkMaterial, type MATERIAL_NAMES } from '../../projector/scene/materials.js';
import { currentView, withView } from '../camera/actions.js';
import type { View } from '../camera/view.js';
import type { Context } from '../state.js';
import { shownAngles } from '../strings/angle-words.js';
import { msg } from '../strings/translate.js';
import { button, h, type Child } from '../ui/dom.js';
import { axisOf, ownAxis } from './axis.js';
import { shapeOf, type PlacedBody } from './bodies.js';
import { editSelected, selectedOf } from './edit.js';
import { poseOf, viewDownAxis } from './moves.js';
import { fileMesh, implantMesh, originOf, type Implant, type MeshFile, type MeshUnit } from './origins.js';

/** Of a position, in millimetres. */
const FARTHEST = 1e5;
/** Slices that close in on a body show at least this many millimetres to each side of its middle. */
const LEAST_REACH = 40;

const MATERIALS: Record<(typeof MATERIAL_NAMES)[number], string> = {
  water: msg('Water'),
  bone: msg('Bone'),
  titanium: msg('Titanium'),
  steel: msg('Steel'),
  'cobalt-chrome': msg('Cobalt-chrome'),
  pmma: msg('PMMA'),
  polyethylene: msg('Polyethylene'),
};
const UNITS: Record<MeshUnit, string> = { um: msg('µm'), mm: msg('mm'), cm: msg('cm'), in: msg('inches'), m: msg('m') };

export function createBodyFields(context: Context): HTMLElement {
  const { state, set, watch, t } = context;
  const refreshers: ((body: PlacedBody) => void)[] = [];
  const refresh = (): void => refreshers.forEach((run) => selectedOf(state) && run(selectedOf(state)!));

  /** The element shows only for bodies that pass `test`. */
  function only<Part extends HTMLElement>(test: (body: PlacedBody) => unknown, element: Part): Part {
    refreshers.push((body) => (element.hidden = !test(body)));
    return element;
  }

  function bind<Field extends HTMLInputElement | HTMLSelectElement>(
    field: Field,
    get: (body: PlacedBody) => string,
    put: (body: PlacedBody, text: string) => Partial<PlacedBody>,
  ): Field {
    refreshers.push((body) => (field.value = get(body)));
    field.addEventListener('change', () => {
      try {
        editSelected(context, put(selectedOf(state)!, field.value));
      } catch (error) {
        set({ hint: { text: (error as Error).message } });
        refresh();
      }
    });
    return field;
  }

  const number = (
    label: string,
    get: (body: PlacedBody) => number | undefined,
    put: (body: PlacedBody, value: number) => Partial<PlacedBody>,
  ): HTMLElement =>
    bind(
      h('input', { type: 'number', step: 'any', 'aria-label': label, title: label }),
      (body) => String(Number((get(body) ?? 0).toFixed(2))),
      (body, text) => {
        if (text && Math.abs(Number(text)) < FARTHEST) return put(body, Number(text));
        throw new Error(t('{field} must be a number.', { field: label }));
      },
    );
  const choice = (label: string, names: Record<string, string>): HTMLSelectElement =>
    h(
      'select',
      { 'aria-label': label },
      ...Object.entries(names).map(([value, name]) => h('option', { value }, t(name))),
    );
  const row = (label: string, ...fields: Child[]): HTMLElement =>
    h('div', { class: 'field' }, h('span', {}, label), ...fields);

  const implantOf = (body: PlacedBody): Partial<Implant> => originOf(body) as Partial<Implant>;
  const size = (label: string, key: 'diameter' | 'length'): HTMLElement =>
    only(
      (body) => implantOf(body)?.[key],
      row(
        label,
        number(
          label,
          (body) => implantOf(body)?.[key],
          (body, mm) => {
            const implant = { ...implantOf(body), [key]: mm } as Implant;
            const mesh = implantMesh(state, implant);
            // A longer screw goes deeper from the same entry point.
            const held = implant.length ? 'head' : 'middle';
            const by = subtract(axisOf(body)[held], transformPoint(body.pose, ownAxis(mesh)[held]));
            return { mesh, pose: translated(body.pose, by) };
          },
        ),
      ),
    );

  const fileOf = (body: PlacedBody): MeshFile | undefined => [originOf(body)].find((origin) => origin?.kind === 'file');
  const unit = bind(
    choice(t('Unit of the file'), UNITS),
    (body) => fileOf(body)?.unit ?? 'mm',
    (body, name) => {
      const mesh = fileMesh(state, { ...fileOf(body)!, unit: name as MeshUnit });
      return { mesh, pose: poseOf(motionOf(body.pose).rotation, ownAxis(mesh).middle, axisOf(body).middle) };
    },
  );
  const material = bind(
    choice(t('Material'), MATERIALS),
    (body) => String(body.material),
    (_, name) => ({ material: checkMaterial('Material', name) }),
  );
  const iodineOf = ({ material }: PlacedBody): number | undefined =>
    typeof material === 'object' ? material.iodineMgPerMl : undefined;
  const iodine = number(t('Iodine (mg/ml)'), iodineOf, (_, iodineMgPerMl) => ({
    material: checkMaterial('material', { iodineMgPerMl }),
  }));

  /** Several sets of angles give one pose. Those that were typed are shown as they were typed. */
  const typed = new WeakMap<Pose, Vec3>();
  const angles = ({ pose }: PlacedBody): Vec3 => typed.get(pose) ?? motionOf(pose).rotation;
  const position = (body: PlacedBody): Vec3 => axisOf(body).middle;
  function place(body: PlacedBody, degrees: Vec3, at: Vec3): Partial<PlacedBody> {
    const pose = poseOf(degrees, ownAxis(shapeOf(body)).middle, at);
    typed.set(pose, degrees);
    return { pose };
  }
  const triple = (
    label: string,
    labelOf: (axis: string) => string,
    get: (body: PlacedBody) => Vec3,
    put: (body: PlacedBody, values: Vec3) => Partial<PlacedBody>,
  ): HTMLElement =>
    row(
      label,
      ...['x', 'y', 'z'].map((letter, axis) =>
        number(
          labelOf(letter),
          (body) => get(body)[axis],
          (body, value) => put(body, Object.assign([...get(body)] as Vec3, { [axis]: value })),
        ),
      ),
    );

  const along = (body: PlacedBody): Partial<View> => viewDownAxis(axisOf(body), state.scan?.bounds.position ?? 'HFS');
  function showClose(body: PlacedBody, view: Partial<View>): void {
    const { head, tip, middle } = axisOf(body);
    const reach = Math.max(LEAST_REACH, length(subtract(tip, head)));
    const [min, max] = [-reach, reach].map((by) => middle.map((x) => x + by) as Vec3);
    set({ ...withView(state, view), sliceBox: { min, max } });
  }
  const action = (text: string, title: string, run: (body: PlacedBody) => void): HTMLButtonElement =>
    button(text, () => run(selectedOf(state)!), { class: 'filled', title });
  const lookDown = action('', t('Turn the C-arm to look straight along it'), (body) => showClose(body, along(body)));
  lookDown.classList.add('wide');
  refreshers.push((body) => {
    lookDown.textContent = t('Look down it: {angles}', {
      angles: shownAngles({ ...currentView(state), ...along(body) }, t),
    });
  });

  const fields = h(
    'div',
    { class: 'fields' },
    h(
      'div',
      { class: 'actions' },
      only((body) => axisOf(body).isSlender, lookDown),
      action(t('Centre on it'), t('Move the isocentre and the slices to it'), (body) =>
        showClose(body, { isocenter: position(body), pan: [0, 0] }),
      ),
      only(
        (body) => !implantOf(body)?.diameter,
        action(t('Original place'), t('Where its file or the scan has it'), () =>
          editSelected(context, { pose: IDENTITY_POSE }),
        ),
      ),
    ),
    size(t('Diameter (mm)'), 'diameter'),
    size(t('Length (mm)'), 'length'),
    only(fileOf, row(t('Unit of the file'), unit)),
    only((body) => typeof body.material === 'string', row(t('Material'), material)),
    only((body) => iodineOf(body) !== undefined, row(t('Iodine (mg/ml)'), iodine)),
    triple(
      t('Middle (mm)'),
      (axis) => t('Middle {axis} (mm)', { axis }),
      position,
      (body, at) => place(body, angles(body), at),
    ),
    triple(
      t('Turn (°)'),
      (axis) => t('Turn {axis} (°)', { axis }),
      angles,
      (body, degrees) => place(body, degrees, position(body)),
    ),
  );
  watch(['bodies', 'selectedBody', 'scan'], () => {
    fields.hidden = !selectedOf(state);
    refresh();
  });
  return fields;
}
