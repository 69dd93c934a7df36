// Lists of numbers as people, spreadsheets and programs in any locale write them.

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const isNumber = (word: string): boolean => NUMBER.test(word) && Number.isFinite(Number(word));

/** White space includes every line ending and the byte-order mark. */
export const splitWords = (text = '', separator = /\s+/): string[] => text.split(separator).filter(Boolean);

/**
 * The cells of a list that should have `count` of them. That count tells a comma between numbers from a decimal one:
 * `1,5 2 3` and `1,5,2` both have three.
 */
export function splitCells(text: string, count: number): string[] {
  const cellsBy = (separator: RegExp): string[] =>
    text
      .split(separator)
      .map((cell) => cell.trim())
      .filter(Boolean);
  if (text.includes('"'))
    return (text.match(/"[^"]*"|[^\s,;"]+/g) ?? []).map((cell) => cell.replaceAll('"', '').trim());
  const byComma = cellsBy(/,/);
  const bySpace = cellsBy(/,?[\s;]|,$/);
  const isByComma = !byComma.some((cell) => /[\s;]/.test(cell));
  return bySpace.length !== count && isByComma ? byComma : bySpace;
}

/** NaN for a cell that is no number. A comma is a decimal one, unless another cell has a decimal point. */
export function parseCells(cells: string[]): number[] {
  const hasPoint = cells.some((cell) => cell.includes('.'));
  return cells.map((cell) => {
    const word = (hasPoint ? cell : cell.replace(',', '.')).replaceAll('\u2212', '-');
    return isNumber(word) ? Number(word) : NaN;
  });
}
