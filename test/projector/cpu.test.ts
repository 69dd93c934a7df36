import { afterAll, describe, expect, test } from 'vitest';
import { leasePool } from '../../src/projector/cpu/pool.js';
import { METHODS } from '../../src/projector/types.js';
import { CHECKS, runCheck, TWIN_CHECKS } from './checks.js';

// Keeps the workers from one check to the next.
afterAll(leasePool().release);

describe.each([
  ['twin', CHECKS],
  ['cpu', { ...CHECKS, ...TWIN_CHECKS }],
])('%s', (backend, checks) => {
  describe.each(METHODS.filter((method) => method !== 'gjp-hardware'))('%s', (method) => {
    test.each(Object.keys(checks))('%s', async (name) => {
      const { error, limit } = await runCheck({ name, backend, method });
      expect(error).toBeLessThan(limit);
    });
  });
});
