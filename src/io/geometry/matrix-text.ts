// Projection matrices as they are saved or pasted: from NumPy, MATLAB, a spreadsheet or a paper.
import { parseCells, splitCells } from '../../core/typed-numbers.js';
import { cross, dot, length, type Vec3 } from '../../core/vec.js';
import { listOf, refuse } from '../../geometry/fields.js';

const INNER_BRACKETS = /[[({][^[\](){}]*[\])}]/g;
const MAX_TITLE_LINES = 3;
/** Pixels. An X-ray camera's is in the hundreds or thousands; a pose or an affine, taken for a camera, has about 1. */
const MIN_FOCAL_LENGTH = 16;

/** A semicolon parts a spreadsheet's cells, as in `1,5;2;3;4`, but MATLAB's rows, as in `1 2 3 4; 5 6 7 8`. */
function splitRows(line: string): string[] {
  const pieces = line.split(';').map((piece) => piece.trim());
  return pieces.some((piece) => /\s|,.*,/.test(piece)) ? pieces : [line];
}

/** A title or a line of column names has at most one number; a row with a slip in it has more. */
const isTitle = (row: string[]): boolean => (row.join(' ').match(/(^|[\s,(])[+\u2212.-]*\d[\d.]*/g) ?? []).length < 2;

/** The rows of cells in the text, without brackets, comments, or a name or title before them. */
function cellsOf(text: string): string[][] {
  const plain = text.replace(/[#%`].*|\.\.\.\s*$/gm, '');
  // A JSON object has rows of numbers too.
  if (/"\s*:/.test(plain)) return [];
  const groups = (plain.match(INNER_BRACKETS) ?? []).map((group) => group.slice(1, -1));
  // Brackets mark the matrix only if all numbers are inside them. A digit in a name, as in float32, is no number.
  const isBracketed = groups.length > 0 && !/(^|[^\w:])\d/.test(plain.replace(INNER_BRACKETS, ' '));
  const lines = isBracketed && groups.length > 1 ? groups : (isBracketed ? groups[0] : plain).split(/[\r\n]+/);
  const rows = lines
    .flatMap(splitRows)
    .map((row) => splitCells(row, 4))
    .filter((row) => row.length > 0);
  const first = rows.findIndex((row) => !isTitle(row));
  return first < 0 || first > MAX_TITLE_LINES ? [] : rows.slice(first);
}

/** Whether the text sets out to be a matrix: rows of four, even with a slip in them, or a small table of numbers. */
export function isMatrixText(text: string): boolean {
  const rows = cellsOf(text);
  const slips = rows.flat().filter((cell) => Number.isNaN(parseCells([cell.replaceAll(',', '')])[0])).length;
  // The last row may be cut off, where only the start of a long file is looked at.
  if (rows.length >= 3 && rows.slice(0, -1).every((row) => row.length === 4)) return slips <= 2;
  return slips === 0 && rows.flat().length >= 8 && rows.flat().length <= 24 && rows[0].length > 2;
}

const isPadding = (row: unknown): boolean => /^0,0,0,[01]$/.test(listOf(row).join());

/** A 3 × 4 matrix that was padded to 4 × 4, without the padding. Any other 4 × 4 matrix is refused. */
export function withoutFourthRow(matrix: number[][]): number[][] {
  if (matrix.length !== 4 || !matrix.every((row) => listOf(row).length === 4)) return matrix;
  if (!isPadding(matrix[3])) {
    refuse("The matrix has a fourth row that is not 0 0 0 1. Give the three rows for a pixel's column, row and w.");
  }
  const [x, , w] = matrix as unknown as Vec3[];
  if (length(cross(x, w)) < MIN_FOCAL_LENGTH * dot(w, w)) {
    refuse('This 4 × 4 matrix is a pose or an affine, with no focal length. Give the projection K · [R | t].');
  }
  return matrix.slice(0, 3);
}

function refuseShape(rows: string[][]): void {
  const odd = rows.findIndex((row) => row.length !== 4);
  if (odd < 0) return;
  if (rows.some((row) => row.length !== rows[0].length)) {
    refuse(`Row ${odd + 1} of the matrix has ${rows[odd].length} numbers in place of 4.`);
  }
  const advice: Record<string, string> = {
    '4 × 3': ' Transpose it.',
    '3 × 3': ' Give the projection K · [R | t].',
    '1 × 12': ' One line does not say whether they go by rows or by columns.',
  };
  const shape = `${rows.length} × ${rows[0].length}`;
  refuse(`A projection matrix has 3 rows of 4 numbers, but this has ${shape}.${advice[shape] ?? ''}`);
}

/** The matrices in the text, each of three or four rows. */
export function parseMatrices(text: string): number[][][] {
  const rows = cellsOf(text);
  refuseShape(rows);
  const cells = rows.flat();
  const values = parseCells(cells);
  const bad = cells.find((_, i) => Number.isNaN(values[i]));
  if (bad) refuse(`The matrix has ${JSON.stringify(bad.slice(0, 24))} in place of a number.`);
  const commas = cells.filter((cell) => cell.includes(','));
  if (commas.length && commas.every((cell) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell))) {
    refuse(`The comma in the matrix's ${commas[0]} may mark decimals or thousands. Write a point, or leave it out.`);
  }
  const numbers = rows.map((_, row) => values.slice(4 * row, 4 * row + 4));
  const isPadded = rows.length % 4 === 0 && numbers.every((row, i) => i % 4 < 3 || isPadding(row));
  const size = isPadded || rows.length === 4 ? 4 : 3;
  if (rows.length % size) refuse(`A projection matrix has 3 rows of 4 numbers, but this has ${rows.length} × 4.`);
  return Array.from({ length: rows.length / size }, (_, i) => numbers.slice(size * i, size * (i + 1)));
}
