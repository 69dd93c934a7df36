import type { OutlineFigures, ViewerFigures } from './drag.js';
import type { MeshFigures } from './page/meshes.js';
import type { Scaled } from './page/scaling.js';
import type { Race } from './race.js';
import { PIXELS, SCENES, type SceneName } from './scenes.js';

/** One stack's column of the table: for each row's label, the cell. */
export type Column = Map<string, string>;

const LABELS: Record<string, string> = {
  'vtk.js': 'vtk.js, Radon mode',
  auto: '`project()`',
  webgl2: "`project()` on `'webgl2'`",
  cpu: "`project()` on `'cpu'`",
  limit: 'the limit: a shader that only fetches',
  plastimatch: '`plastimatch drr`, rays only',
  'water and bone': 'water and bone, as the viewer casts',
  'look, auto': 'a change of look',
  'look, webgl2': "a change of look on `'webgl2'`",
};

/** Each row's label, and the contenders whose times it divides. */
const RATIOS = [
  ['vtk.js ÷ `project()`', 'vtk.js', 'auto'],
  ["vtk.js ÷ `'webgl2'`", 'vtk.js', 'webgl2'],
  ["`'webgl2'` ÷ the limit", 'webgl2', 'limit'],
  ["`'cpu'` ÷ Plastimatch", 'cpu', 'plastimatch'],
  ['a change of look ÷ `project()`', 'look, auto', 'auto'],
];

const ratio = (value: number): string => value.toFixed(2);
const time = (ms: number): string => `${ms.toFixed(0)} ms`;

/** Labels repeat between scenes, so each row's key starts with its section. */
export const keyOf = (section: string, label = ''): string => `${section}\n${label}`;

export function labelOf(key: string): string {
  const [section, label] = key.split('\n');
  return label || `**${section}**`;
}

/** Gives a function that adds a row to a new section. */
function section(column: Column, name: string): (label: string, cell: string) => void {
  column.set(keyOf(name), '');
  return (label, cell) => void column.set(keyOf(name, label), cell);
}

export function addRace(column: Column, scene: SceneName, { info, ms, auto, bytesPerVoxel, correlation }: Race): void {
  const add = section(column, SCENES[scene]);
  add("`'auto'` takes", auto);
  add('WebGL2 stores', info.storage);
  for (const name of Object.keys(ms)) add(LABELS[name] ?? `\`'webgl2'\` with \`'${name}'\``, time(ms[name]));
  for (const [label, over, under] of RATIOS) if (ms[over] && ms[under]) add(label, ratio(ms[over] / ms[under]));
  add('GPU bytes a voxel, with coarse levels', ratio(bytesPerVoxel));
  add("correlation of vtk.js's image with ours", correlation.toFixed(3));
}

export function addViewer(
  column: Column,
  title: string,
  viewer: ViewerFigures & { peakBytes: number },
  {
    projectMs,
    unzipMs,
    nativeMs,
    outlines,
  }: { outlines?: OutlineFigures; projectMs: number; unzipMs?: number; nativeMs?: number },
): void {
  const add = section(column, title);
  const { firstPictureMs, fullPictureMs, framesPerSecond, pixels } = viewer;
  add('from the file to the first picture', time(firstPictureMs));
  add('from the file to the full picture', time(fullPictureMs));
  if (unzipMs) add('the full picture ÷ `unzip -t`', ratio(fullPictureMs / unzipMs));
  if (nativeMs) add('the full picture ÷ unzip, `plastimatch convert` and `drr`', ratio(fullPictureMs / nativeMs));
  add('frames a second in a drag', framesPerSecond.toFixed(1));
  add("a drag's frame has the pixels of", `${Math.sqrt(pixels).toFixed(0)}²`);
  add(
    "a drag's pixels a second ÷ those of `project()`",
    ratio((framesPerSecond * pixels * projectMs) / 1000 / PIXELS ** 2),
  );
  if (outlines) add("a drag's frame with ten outlines ÷ with none: time", ratio(outlines.time));
  if (outlines) add("a drag's frame with ten outlines ÷ with none: pixels", ratio(outlines.pixels));
  add("the longest stall of the page's thread", time(viewer.stallMs));
  add("peak memory of the browser's processes, over idle", `${(viewer.peakBytes / 1e6).toFixed(0)} MB`);
}

export function addScaling(column: Column, results: Scaled[]): void {
  for (const [title, figure] of [
    ['Full volumes: nanoseconds a sample', 'nsPerSample'],
    ['Full volumes: bytes a voxel', 'bytesPerVoxel'],
  ] as const) {
    const add = section(column, title);
    for (const result of results) add(`${result.dims.join(' × ')} on \`'${result.backend}'\``, ratio(result[figure]));
  }
}

export function addMeshes(column: Column, results: MeshFigures[]): void {
  for (const { backend, scanMs, added, alone } of results) {
    const add = section(column, `Meshes on \`'${backend}'\``);
    add('the scan alone', time(scanMs));
    for (const { acrossMm, ms } of added)
      add(`with 100,000 triangles, ${acrossMm} mm across ÷ alone`, ratio(ms / scanMs));
    for (const { triangles, ms, setUpMs } of alone) {
      add(`${triangles.toLocaleString('en')} triangles alone; to set up`, `${time(ms)}; ${time(setUpMs)}`);
    }
  }
}
