import { serve } from '../../core/worker-server.js';
import { searchCells } from './search.js';

const tasks = { search: searchCells };

export type TableTasks = typeof tasks;
serve(tasks);
