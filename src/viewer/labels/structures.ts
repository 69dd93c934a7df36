// Which structures are shown, and how, as the host reads and sets it.
import { refuseOption } from '../../core/error.js';
import { isRecord, oneOf } from '../check.js';
import type { LabelMode, State } from '../state.js';
import type { Translate } from '../strings/translate.js';

const MODES = ['show', 'hide', 'isolate', 'tint'] as const;

/** A structure of the open labels, and how it is shown. */
export interface ShownStructure {
  id: number;
  /** It comes from a file: show it as text. */
  name: string;
  color: string;
  mode: 'show' | LabelMode;
  outline: boolean;
}

/** It means the structure with this `id`, or else those of this `name`, in which `*` stands for any text. */
export type StructureChoice = Partial<Omit<ShownStructure, 'color'>>;

export const spacedName = (name: string): string => name.replace(/_/g, ' ');

/** The host's strings may hold the built-in scan's names, and those of its own files. */
export const structureName = (name: string, t: Translate): string => t(spacedName(name));

export const shownStructures = ({ labels, labelModes, outlined }: State): ShownStructure[] =>
  (labels?.structures ?? [])
    .filter(({ voxels }) => voxels)
    .map(({ id, name, color }) => ({ id, name, color, mode: labelModes.get(id) ?? 'show', outline: outlined.has(id) }));

export function checkStructureChoices(value: unknown): StructureChoice[] {
  if (!Array.isArray(value)) refuseOption('structures must be a list of { id or name, mode?, outline? }.');
  return value.map((item, index) => {
    const { id, name, mode, outline } = isRecord(item) ? item : ({} as Record<string, unknown>);
    const where = `structures[${index}]`;
    if (id === undefined ? typeof name !== 'string' : !(Number.isInteger(id) && Number(id) > 0))
      refuseOption(`${where} needs an id from 1 up, or a name.`);
    if (outline !== undefined && typeof outline !== 'boolean') refuseOption(`${where}.outline must be true or false.`);
    return {
      ...(id === undefined ? { name: name as string } : { id: id as number }),
      mode: mode === undefined ? undefined : oneOf(`${where}.mode`, mode, MODES),
      outline,
    };
  });
}
