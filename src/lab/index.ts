// The public interface of "skiagram/lab". What is exported here is kept for good.
export { syntheticChest } from '../phantom/chest.js';
export { sheppLogan } from '../phantom/shepp-logan.js';
export { projectSheppLogan, type AnalyticOptions } from './analytic.js';
export { circularScan } from './circular-scan.js';
export { sart, type SartGrid, type SartOptions } from './sart/sart.js';
