import { SkiagramError } from '../../src/core/error.js';
import { serve } from '../../src/core/worker-server.js';

serve({
  double(value: number, { progress }) {
    progress({ stage: 'doubling', fraction: 0.5 });
    return 2 * value;
  },
  refuse() {
    throw new SkiagramError('corrupt-file', 'a.dcm is cut short.');
  },
  hang: () => new Promise(() => undefined),
});
