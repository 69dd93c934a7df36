import { SkiagramError } from '../../core/error.js';
import { hexColor } from './color.js';

/** The name of each label, by its number. Names come from a file: show them as text. */
export type LabelNames = Record<number, string>;

const ID_HEADERS = ['labelvalue', 'labelid', 'id', 'index', 'idx', 'value', 'number', 'no', 'label'];
const NAME_HEADERS = ['name', 'labelname', 'structure', 'structurename', 'organ', 'label', 'description'];

/** NaN unless the text is a number, also as a spreadsheet writes it: `3,00`, `3e+00`. But `1,000` could be a thousand. */
function numberOf(text: string): number {
  const plain = text.normalize('NFKC');
  if (!/^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(plain) || /^\d+[.,]\d{3}$/.test(plain)) return NaN;
  return Number(plain.replace(',', '.'));
}

const isId = (text: string): boolean => Number.isInteger(numberOf(text)) && numberOf(text) >= 0;
const isName = (text: string): boolean => /[^\d\s.,+-]/.test(text) && Number.isNaN(numberOf(text));
const keyOf = (header: string): string => header.toLowerCase().replace(/[^a-z]/g, '');

function refuse(cause: string): never {
  throw new SkiagramError('corrupt-file', `The table of label names ${cause}`);
}

/** Text from bytes: UTF-8, or UTF-16 as Windows saves it. */
function decode(bytes: Uint8Array): string {
  const [a, b] = bytes;
  const encoding = a === 0xff || b === 0 ? 'utf-16le' : a === 0xfe || a === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return refuse('is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  }
}

/** The positions of the number and the name among these headers or keys. */
function findColumns(headers: string[]): [number, number] | undefined {
  const keys = headers.map(keyOf);
  const find = (known: string[], taken?: number): number | undefined =>
    known.map((key) => keys.indexOf(key)).find((index) => index >= 0 && index !== taken);
  const id = find(ID_HEADERS);
  const name = find(NAME_HEADERS, id);
  return id === undefined || name === undefined ? undefined : [id, name];
}

type Entry = [id: string, name: string, color?: string];

/** A row's colour: a field such as `#80ae80`, or the columns called red, green and blue, or three numbers in a row. */
function colorOf(fields: string[], headers: string[], firstNumber?: number): string | undefined {
  const hex = fields.find((field) => /^#[\da-f]{6}$/i.test(field));
  if (hex) return hex.toLowerCase();
  const named = ['r(ed)?', 'g(reen)?', 'b(lue)?'].map((channel) =>
    headers.findIndex((header) => new RegExp(`^(colou?r)?${channel}$`).test(keyOf(header))),
  );
  const columns = named.includes(-1) ? [0, 1, 2].map((i) => (firstNumber ?? NaN) + i) : named;
  const channels = columns.map((column) => numberOf(fields[column] ?? ''));
  return hexColor(channels, channels.every(Number.isInteger) ? 255 : 1);
}

function fromJson(value: unknown): Entry[] {
  if (typeof value !== 'object' || !value) return [];
  const { labels } = value as { labels?: unknown };
  if (typeof labels === 'object') return fromJson(labels);
  return Object.entries(value).flatMap(([key, item]): Entry[] => {
    if (typeof item === 'string' && isId(key)) return [[key, item]];
    if (typeof item !== 'object' || !item) return isId(String(item)) ? [[String(item), key]] : [];
    const columns = findColumns(Object.keys(item));
    const [id, name] = columns?.map((index) => Object.values(item)[index]) ?? [key, item.name];
    return isId(String(id)) && typeof name === 'string' ? [[String(id), name]] : [];
  });
}

function split(line: string, separator: string): string[] {
  const pattern =
    separator === ' ' ? /"(?:[^"]|"")*"|\S+/g : `(?:^|[${separator}])( *"(?:[^"]|"")*" *|[^${separator}]*)`;
  return Array.from(line.matchAll(new RegExp(pattern, 'g')), ([whole, field = whole]) => {
    const quoted = /^"(.*)"$/.exec(field.trim());
    return (quoted ? quoted[1].replaceAll('""', '"') : field).trim();
  });
}

function fromTable(lines: string[], separator: string): Entry[] {
  let columns: [number, number] | undefined;
  let headers: string[] = [];
  const entries: Entry[] = [];
  for (const line of lines) {
    const fields = split(line, separator);
    if (!fields.some(isId)) {
      if (!entries.length && findColumns(fields)) [columns, headers] = [findColumns(fields), fields];
      continue;
    }
    // Slicer has the name before its colour, and ITK-SNAP after it. Between spaces, a name may be several words.
    const [id, name] = columns ?? [fields.findIndex(isId), fields.findIndex(isName)];
    const hasColour = fields.slice(name + 1).filter(isId).length >= 3;
    const words = separator === ' ' && !hasColour ? fields.slice(name, id > name ? id : undefined) : [fields[name]];
    const colorAt = columns ? undefined : hasColour ? name + 1 : name > id + 3 ? id + 1 : undefined;
    if (name >= 0 && isId(fields[id] ?? '') && words[0]) {
      entries.push([fields[id], words.join(' '), colorOf(fields, headers, colorAt)]);
    }
  }
  return entries;
}

function entriesOf(text: string): Entry[] {
  const rows = text.split(/\r\n?|\n/).filter((line) => !/^\s*(#|\/\/|```|$)/.test(line));
  // A quoted name may hold a line break.
  const joined = rows
    .join('\n')
    .replace(/(^|[\t,;])"(?:[^"]|"")*"(?=$|[\t,;])/gm, (name) => name.replaceAll('\n', ' '));
  const lines = joined.split('\n');
  if (/^\s*[[{]/.test(joined)) {
    try {
      return fromJson(JSON.parse(rows.join('\n')));
    } catch (error) {
      refuse(`is not valid JSON: ${(error as Error).message}`);
    }
  }
  const found = ['\t', ';', ',', '|', ' '].map((separator) => fromTable(lines, separator));
  // Spaces would cut any table somewhere, so they count only where no other separator explains most of the rows.
  const spaced = found.pop()!;
  const best = found.reduce((best, entries) => (entries.length > best.length ? entries : best));
  return 2 * best.length > spaced.length ? best : spaced;
}

export interface NameTable {
  names: LabelNames;
  /** `#rrggbb`, for the labels that have one. */
  colors: Record<number, string | undefined>;
}

/** Reads TSV, CSV, a colour table of 3D Slicer or FreeSurfer, an ITK-SNAP label file, or JSON. */
export function parseNameTable(table: string | Uint8Array): NameTable {
  const { names, colors }: NameTable = { names: {}, colors: {} };
  for (const [number, name, color] of entriesOf((typeof table === 'string' ? table : decode(table)).trim())) {
    const id = numberOf(number);
    if (!name) continue;
    if (id in names && names[id] !== name) refuse(`gives label ${id} two names: "${names[id]}" and "${name}".`);
    [names[id], colors[id]] = [name, color];
  }
  // Zero is no structure, whatever a table calls it.
  delete names[0];
  if (!Object.keys(names).length) refuse('has no row with a number and a name, such as "5,liver".');
  return { names, colors };
}

export const parseLabelNames = (table: string | Uint8Array): LabelNames => parseNameTable(table).names;
