import { serve, type TaskContext } from '../../core/worker-server.js';
import { addInputs, openRequest, type InputRequest } from '../../io/loader/input-tasks.js';
import { readPlan } from './read-plan.js';

serve({
  add: addInputs,
  load: async (request: InputRequest & { plan?: string }, task: TaskContext) =>
    readPlan(...(await openRequest(request, task)), request.plan),
});
