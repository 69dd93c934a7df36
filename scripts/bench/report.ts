import type { Scaled } from './page/scaling.js';
import type { Race } from './race.js';
import { SCENES, type SceneName } from './scenes.js';

/** One stack's column of the table: for each row's label, the cell. */
export type Column = Map<string, string>;

const LABELS: Record<string, string> = {
  'vtk.js': 'vtk.js, Radon mode',
  auto: '`project()`',
  webgl2: "with backend `'webgl2'`",
  cpu: "with backend `'cpu'`",
  limit: 'the limit: fetches only',
  plastimatch: '`plastimatch drr`, rays only',
  'water and bone': 'water and bone, as the viewer casts',
  'look, auto': 'a change of look',
  'look, webgl2': "a change of look, backend `'webgl2'`",
};

const ratio = (value: number): string => value.toFixed(2);

function comparisonOf(name: string, { ms }: Race): string[] {
  if (name === 'vtk.js') return [];
  if (name.startsWith('look')) return [`${ratio(ms[name] / ms[name.split(', ')[1]])} of a projection`];
  const more = [
    (name === 'auto' || name === 'webgl2') && ms.limit && `${ratio(ms[name] / ms.limit)} of the limit's time`,
    name === 'gjp-linear' && `${ratio(ms[name] / ms.webgl2)} of one fetch's time`,
    name === 'cpu' && ms.plastimatch && `${ratio(ms.cpu / ms.plastimatch)} of Plastimatch's time`,
  ];
  return [`${ratio(ms['vtk.js'] / ms[name])} × vtk.js`, ...more.filter((part) => typeof part === 'string')];
}

/** Labels repeat between scenes, so each row's key starts with its section. */
export const keyOf = (section: string, label = ''): string => `${section}\n${label}`;

export function labelOf(key: string): string {
  const [section, label] = key.split('\n');
  return label || `**${section}**`;
}

export function addRace(column: Column, scene: SceneName, race: Race): void {
  const { info, ms, auto, bytesPerVoxel, correlation } = race;
  const add = (label: string, cell: string): void => void column.set(keyOf(SCENES[scene], label), cell);
  add('', `\`auto\` takes ${auto}; WebGL2 takes ${info.storage}, ${info.method}`);
  for (const name of Object.keys(ms)) {
    add(
      LABELS[name] ?? `WebGL2, method \`'${name}'\``,
      [`${ms[name].toFixed(0)} ms`, ...comparisonOf(name, race)].join('; '),
    );
  }
  add('GPU bytes a voxel, with coarse levels', ratio(bytesPerVoxel));
  add("correlation of vtk.js's image with ours", correlation.toFixed(3));
}

export function addViewer(
  column: Column,
  viewer: { firstPictureMs: number; framesPerSecond: number; peakBytes: number },
  nativeMs?: number,
): void {
  const add = (label: string, cell: string): void => void column.set(keyOf('The viewer, 700 × 700', label), cell);
  add('', '');
  const share = nativeMs ? `; ${ratio(viewer.firstPictureMs / nativeMs)} of the tools' time` : '';
  add('from the file to the first picture', `${viewer.firstPictureMs.toFixed(0)} ms${share}`);
  if (nativeMs) add('unzip, `plastimatch convert` and `drr`', `${nativeMs.toFixed(0)} ms`);
  add('frames a second in a drag', viewer.framesPerSecond.toFixed(1));
  add("peak memory of the browser's processes", `${(viewer.peakBytes / 1e6).toFixed(0)} MB over idle`);
}

export function addScaling(column: Column, results: Scaled[]): void {
  const section = 'Full volumes of each size';
  column.set(keyOf(section), '');
  for (const { dims, backend, nsPerSample, bytesPerVoxel } of results) {
    column.set(
      keyOf(section, `${dims.join(' × ')}, backend \`'${backend}'\``),
      `${ratio(nsPerSample)} ns a sample; ${ratio(bytesPerVoxel)} bytes a voxel`,
    );
  }
}
