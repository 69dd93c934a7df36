export interface Eigenpair {
  value: number;
  vector: number[];
}

const MAX_SWEEPS = 30;

/** Of a small symmetric matrix of n × n numbers, the smallest value first. By Jacobi's rotations. */
export function eigenpairs(matrix: ArrayLike<number>): Eigenpair[] {
  const n = Math.sqrt(matrix.length);
  const a = Float64Array.from(matrix);
  const vectors = a.map((_, i) => (i % (n + 1) ? 0 : 1));

  function turn(m: Float64Array, first: number, second: number, stride: number, cos: number, sin: number): void {
    for (let k = 0; k < n * stride; k += stride) {
      const x = m[first + k];
      m[first + k] = cos * x - sin * m[second + k];
      m[second + k] = sin * x + cos * m[second + k];
    }
  }

  for (let sweep = 0, isDone = false; sweep < MAX_SWEEPS && !isDone; sweep++) {
    isDone = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(a[p * n + q]) > 1e-12 * (Math.abs(a[p * n + p]) + Math.abs(a[q * n + q])))) continue;
        isDone = false;
        const angle = Math.atan((2 * a[p * n + q]) / (a[q * n + q] - a[p * n + p])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        turn(a, p, q, n, cos, sin);
        turn(a, p * n, q * n, 1, cos, sin);
        turn(vectors, p * n, q * n, 1, cos, sin);
      }
    }
  }
  return Array.from({ length: n }, (_, i) => ({
    value: a[i * (n + 1)],
    vector: [...vectors.subarray(i * n, (i + 1) * n)],
  })).sort((x, y) => x.value - y.value);
}

/** The x of (matrix + damping · identity) · x = b. */
export function solveDamped(pairs: Eigenpair[], b: ArrayLike<number>, damping: number): number[] {
  const x = pairs.map(() => 0);
  for (const { value, vector } of pairs) {
    const amount = vector.reduce((sum, part, i) => sum + part * b[i], 0) / (Math.max(0, value) + damping);
    vector.forEach((part, i) => (x[i] += amount * part));
  }
  return x;
}
