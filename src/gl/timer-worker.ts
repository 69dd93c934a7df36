// A hidden tab's own timers fire once a second. A worker's are not slowed.
import { serve } from '../core/worker-server.js';

const tasks = { sleep: (ms: number): Promise<void> => new Promise((resume) => setTimeout(resume, ms)) };

export type TimerTasks = typeof tasks;
serve(tasks);
