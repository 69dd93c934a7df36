// Applies the host's `structures` to each set of labels, once that is open.
import { findStructures } from '../../volume/labels/match-names.js';
import type { Context, LabelMode } from '../state.js';
import { activeLabelRequest } from './label-request.js';

/** A framework sets its properties again at each render, which must not draw a new picture. */
const keepIfSameMembers = <T extends Iterable<unknown>>(old: T, next: T): T =>
  String([...old].sort()) === String([...next].sort()) ? old : next;

export function followStructureChoices({ state, set, watch, fail }: Context): void {
  watch(['structureRequest', 'labels', 'labelRequest', 'request', 'scan'], () => {
    const { structureRequest, labels, request, scan } = state;
    const labelRequest = activeLabelRequest(state);
    const isOpen = request === scan?.request && (!labelRequest || labelRequest.openedFor === request);
    const target = labelRequest ?? request;
    if (!structureRequest || !labels || !isOpen || structureRequest.appliedTo === target) return;
    const labelModes = new Map<number, LabelMode>();
    const outlined = new Set<number>();
    let failure: unknown;
    for (const { id, name, mode, outline } of structureRequest.choices) {
      try {
        for (const found of findStructures('structures', [id ?? name!], labels)) {
          if (mode === 'show') labelModes.delete(found.id);
          else if (mode) labelModes.set(found.id, mode);
          if (outline !== undefined) outlined[outline ? 'add' : 'delete'](found.id);
        }
      } catch (error) {
        failure ??= error;
      }
    }
    set({
      structureRequest: { ...structureRequest, appliedTo: target },
      labelModes: keepIfSameMembers(state.labelModes, labelModes),
      outlined: keepIfSameMembers(state.outlined, outlined),
    });
    if (failure) fail(failure);
  });
}
