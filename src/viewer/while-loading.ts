import type { Context, Task } from './state.js';

/** Shows the task's progress bar until the work ends, or another task takes the bar. */
export async function whileLoading({ state, set }: Context, task: Task, work: () => Promise<void>): Promise<void> {
  set({ loading: task });
  try {
    await work();
  } finally {
    if (state.loading === task) set({ loading: undefined });
  }
}
