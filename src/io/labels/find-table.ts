import { SkiagramError } from '../../core/error.js';
import { parseNameTable, type NameTable } from '../../volume/labels/name-table.js';
import type { Warning } from '../../volume/volume.js';
import { withReader } from '../bytes/reader.js';
import type { Source } from '../bytes/source.js';
import { isUnnamed } from '../loader/data-files.js';
import type { Segmentation } from './segment.js';

/** Tables go by these names. JSON and plain text may as well be notes or statistics. */
const [TABLE_NAME, MAYBE_TABLE_NAME] = [/\.(tsv|csv|ctbl|lut|label)$/i, /\.(txt|json)$/i];
const NOTES_NAME = /(^|\/)(readme|licen[cs]e|source|notes?|statistics)[^/]*$/i;
const MAX_TABLE_BYTES = 2 ** 22;
/** More text files than this are a folder's litter. */
const MAX_TABLES = 16;

/** Among files in no known format, the table that names the most of the labels that have no name. */
export async function findNameTable(
  others: Source[],
  files: Segmentation[],
  warnings: Warning[],
): Promise<NameTable | undefined> {
  const maps = files.filter(({ takesTable }) => takesTable);
  const values = maps.flatMap(({ segments }) => segments.filter(({ name }) => !name).map(({ value }) => value));
  const texts = others.filter(
    (file) =>
      TABLE_NAME.test(file.name) ||
      (MAYBE_TABLE_NAME.test(file.name) && !NOTES_NAME.test(file.name)) ||
      isUnnamed(file),
  );
  if (!values.length || texts.length > MAX_TABLES) return undefined;
  let best: { table?: NameTable; count: number } = { count: 0 };
  const failures: string[] = [];
  for (const file of texts) {
    try {
      const bytes = await withReader(file, false, (reader) => reader.peek(MAX_TABLE_BYTES + 1));
      if (bytes.length > MAX_TABLE_BYTES) continue;
      const table = parseNameTable(bytes);
      const count = values.filter((value) => table.names[value]).length;
      if (count > best.count) best = { table, count };
      else if (TABLE_NAME.test(file.name)) failures.push(`${file.name} names none of the labels.`);
    } catch (error) {
      if (!(error instanceof SkiagramError)) throw error;
      if (TABLE_NAME.test(file.name) || others.length === 1)
        failures.push(`${file.name} was left out: ${error.message}`);
    }
  }
  if (!best.table && failures.length && maps.length === 1)
    warnings.push({ code: 'skipped-files', message: failures[0] });
  return best.table;
}
