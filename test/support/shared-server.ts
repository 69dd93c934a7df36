// Vitest's global setup: one server of the source for all test files, so that each module is compiled once.
import type { TestProject } from 'vitest/node';
import { serveSource } from '../../scripts/browser/source-server.js';

declare module 'vitest' {
  interface ProvidedContext {
    sourceUrl?: string;
  }
}

export default async function setup(project: TestProject) {
  // The server does not watch its files, so in watch mode each run of a test file starts its own.
  if (project.vitest.config.watch) return undefined;
  const server = await serveSource();
  project.provide('sourceUrl', server.url);
  return server.close;
}
