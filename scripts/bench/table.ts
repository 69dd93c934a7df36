/** A Markdown table whose columns line up in a terminal too. The first row is the head. */
export function table(rows: string[][]): string {
  const widths = rows[0].map((_, k) => Math.max(3, ...rows.map((row) => (row[k] ?? '').length)));
  const line = (row: string[]): string => `| ${widths.map((width, k) => (row[k] ?? '').padEnd(width)).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}
