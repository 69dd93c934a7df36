import { join, resolve } from 'node:path';
import ts from 'typescript';

export const CHECKOUT = resolve(import.meta.dirname, '../..');

export const ENTRIES = {
  skiagram: join(CHECKOUT, 'src/index.ts'),
  'skiagram/register': join(CHECKOUT, 'src/register.ts'),
  'skiagram/conventions': join(CHECKOUT, 'src/conventions.ts'),
  'skiagram/element': join(CHECKOUT, 'src/element.ts'),
  'skiagram/lab': join(CHECKOUT, 'src/lab/index.ts'),
  'skiagram/radiotherapy': join(CHECKOUT, 'src/radiotherapy.ts'),
};

/** The source's entries, and these extra modules by path, which may import the entries by their public names. */
export function programWith(modules = new Map<string, string>()) {
  const { config } = ts.readConfigFile(join(CHECKOUT, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, CHECKOUT);
  options.paths = Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, [path]]));
  options.moduleDetection = ts.ModuleDetectionKind.Force;
  options.jsx = ts.JsxEmit.ReactJSX;
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => modules.get(resolve(path)) ?? ts.sys.readFile(path);
  const ambient = fileNames.filter((name) => name.endsWith('.d.ts'));
  return ts.createProgram([...Object.values(ENTRIES), ...ambient, ...modules.keys()], options, host);
}
