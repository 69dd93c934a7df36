// The tag in React and in Vue: its types, by each one's compiler, and its events, in a browser.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newApp, node, ROOT, TOOLS } from './apps.js';
import { usePages } from './pages.js';
import { serve, startServer } from './servers.js';

const open = usePages();

function tsconfig(...files: string[]) {
  const modules = { module: 'esnext', moduleResolution: 'bundler', target: 'es2022', jsx: 'react-jsx' };
  const compilerOptions = { ...modules, types: [], strict: true, noEmit: true, skipLibCheck: false };
  return JSON.stringify({ compilerOptions, vueCompilerOptions: { strictTemplates: true }, files });
}
const compile = (program: string, app: string) => node(app, join(ROOT, 'node_modules/.bin', program));

const REACT_USES = `
import { createRef } from 'react';
import type { DrrViewer } from 'skiagram/react';

export const right = [
  <drr-viewer key="a" ref={createRef<DrrViewer>()} className="x" style={{ height: 9 }} keepTable>child</drr-viewer>,
  <drr-viewer view={{ primary: 30 }} look="bone" controls={['views']} src={new Blob()} volume={undefined} />,
  <drr-viewer ondrr-change={({ detail }) => detail.view.primary.toFixed()} ondrr-error={({ detail }) => detail.message} />,
];
export const wrong = [
  // @ts-expect-error
  <drr-viewer backend="abacus" />,
  // @ts-expect-error
  <drr-viewer view={{ primary: '30' }} />,
  // @ts-expect-error
  <drr-viewer source="ct.zip" />,
  // @ts-expect-error
  <drr-viewer ondrr-load={({ detail }) => detail.geometry} />,
];`;

// What hosts wrote before there was "skiagram/react".
const OWN_REACT_TYPES = `
import 'skiagram/element';

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'drr-viewer': { src?: string; view?: string; 'ondrr-render'?: () => void };
    }
  }
}
export const viewer = <drr-viewer src="ct.zip" view="PA" ondrr-render={() => undefined} />;`;

const VUE_USES = `
<script setup lang="ts">
import { useTemplateRef } from 'vue';
import 'skiagram/vue';

const viewer = useTemplateRef('viewer');
const angle = (): number | undefined => viewer.value?.view.primary;
</script>

<template>
  <drr-viewer key="a" ref="viewer" class="x" :style="{ height: '9px' }" keepTable @click="angle">child</drr-viewer>
  <drr-viewer :view="{ primary: 30 }" look="bone" :controls="['views']" :volume="undefined" />
  <drr-viewer @drr-change="({ detail }) => detail.view.primary.toFixed()" />
  <!-- @vue-expect-error -->
  <drr-viewer backend="abacus" />
  <!-- @vue-expect-error -->
  <drr-viewer :view="{ primary: '30' }" />
  <!-- @vue-expect-error -->
  <drr-viewer source="ct.zip" />
  <!-- @vue-expect-error -->
  <drr-viewer @drr-load="({ detail }) => detail.geometry" />
</template>`;

test("tsc takes React's example and right uses, and refuses wrong ones", async () => {
  const app = newApp('react', { 'uses.tsx': REACT_USES, 'tsconfig.json': tsconfig('main.tsx', 'uses.tsx') });
  expect(await compile('tsc', app)).toBe('');
});

test("a host's own JSX types for the tag still compile", async () => {
  const app = newApp(undefined, { 'main.tsx': OWN_REACT_TYPES, 'tsconfig.json': tsconfig('main.tsx') });
  expect(await compile('tsc', app)).toBe('');
});

test("vue-tsc takes Vue's example and right uses, and refuses wrong ones", async () => {
  const app = newApp('vue', { 'Uses.vue': VUE_USES, 'tsconfig.json': tsconfig('App.vue', 'Uses.vue') });
  expect(await compile('vue-tsc', app)).toBe('');
});

async function expectEvents({ page, expectViewer, errors }) {
  await expectViewer();
  await page.locator('#root > output', { hasText: /^\d+ pixels$/ }).waitFor();
  expect(errors).toEqual([]);
}

// StrictMode does its extra mounting only in dev.
test('React under StrictMode hears the events', async () => {
  const vite = [TOOLS['Vite 8'], '--host', '127.0.0.1', '--port', '0'];
  await expectEvents(await open(await startServer(newApp('react'), ...vite)));
});

test('Vue hears the events, and may pass its reactive proxies', async () => {
  const app = newApp('vue');
  appendFileSync(join(app, 'main.js'), "import { reactive } from 'vue';\nglobalThis.reactive = reactive;\n");
  await node(app, TOOLS['Vite 8'], 'build');
  const opened = await open((await serve(join(app, 'dist'))).url);
  await expectEvents(opened);

  // A proxy can be neither cloned nor sent to a worker.
  const peak = await opened.evaluate(async () => {
    const viewer: any = document.querySelector('drr-viewer');
    const { view, look, volume, geometry } = viewer;
    const landmarks = [{ position: [1, 2, 3], label: 'Target' }];
    const properties = { backend: 'cpu', keepTable: false, view, look, landmarks, volume: { ...volume } };
    const loaded = new Promise((heard) => viewer.addEventListener('drr-load', heard));
    Object.assign(viewer, globalThis.reactive(properties));
    await loaded;
    viewer.geometry = globalThis.reactive({ ...geometry, width: 33 });
    structuredClone([viewer.view, viewer.look, viewer.landmarks, viewer.geometry]);
    return Math.max(...(await globalThis.rendered(33)).projection.data);
  });
  expect(peak).toBeGreaterThan(50);
  expect(opened.errors).toEqual([]);
});
