// The user's changes to the bodies, and their undoing.
import type { Context, State } from '../state.js';
import type { PlacedBody } from './bodies.js';

const MAX_STEPS = 200;

/** Lists of bodies before and after `present`. They hold only while that is the state's list. */
export interface BodyHistory {
  past: PlacedBody[][];
  present: PlacedBody[];
  future: PlacedBody[][];
  /** What made the last step. */
  gesture?: unknown;
}

export function historyOf({ bodies, bodyHistory }: State): BodyHistory {
  return bodyHistory && bodyHistory.present === bodies ? bodyHistory : { past: [], present: bodies ?? [], future: [] };
}

/** What can be undone once `present` changes. Changes that follow each other with the same `gesture` are one step. */
export const pastAfter = <Step>(last: { past: Step[]; gesture?: unknown }, present: Step, gesture: unknown): Step[] =>
  gesture && gesture === last.gesture ? last.past : [...last.past, present].slice(-MAX_STEPS);

export function editBodies(
  { state, set }: Context,
  bodies: PlacedBody[],
  selectedBody?: number,
  gesture?: unknown,
): void {
  const last = historyOf(state);
  const past = pastAfter(last, last.present, gesture);
  set({ bodies, selectedBody, bodyHistory: { past, present: bodies, future: [], gesture } });
}

export const selectedOf = ({ bodies, selectedBody }: State): PlacedBody | undefined => bodies?.[selectedBody ?? -1];

export function editSelected(context: Context, changes: Partial<PlacedBody>, gesture?: unknown): void {
  const { bodies, selectedBody } = context.state;
  if (!selectedOf(context.state)) return;
  const next = bodies!.map((body, k) => (k === selectedBody ? ({ ...body, ...changes } as PlacedBody) : body));
  editBodies(context, next, selectedBody, gesture);
}

export function addBody(context: Context, body: PlacedBody): void {
  const { bodies = [] } = context.state;
  editBodies(context, [...bodies, body], bodies.length);
}

export const removeBody = (context: Context, index: number): void =>
  editBodies(
    context,
    context.state.bodies!.filter((_, k) => k !== index),
  );

export function stepHistory({ state, set }: Context, direction: 'undo' | 'redo'): void {
  const { past, present, future } = historyOf(state);
  const bodies = direction === 'undo' ? past.at(-1) : future[0];
  if (!bodies) return;
  const bodyHistory =
    direction === 'undo'
      ? { past: past.slice(0, -1), present: bodies, future: [present, ...future] }
      : { past: [...past, present], present: bodies, future: future.slice(1) };
  const changed = bodies.findIndex((body) => !present.includes(body));
  set({ bodies, bodyHistory, selectedBody: changed < 0 ? undefined : changed });
}
