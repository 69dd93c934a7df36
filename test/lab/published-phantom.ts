// The phantom as it is published, point by point in [−1, 1]³: value, a, b, c, x₀, y₀, z₀, φ, ψ. θ is 0 throughout.
export const TABLE = [
  [1, 0.69, 0.92, 0.81, 0, 0, 0, 0, 0],
  [-0.8, 0.6624, 0.874, 0.78, 0, -0.0184, 0, 0, 0],
  [-0.2, 0.11, 0.31, 0.22, 0.22, 0, 0, -18, 10],
  [-0.2, 0.16, 0.41, 0.28, -0.22, 0, 0, 18, 10],
  [0.1, 0.21, 0.25, 0.41, 0, 0.35, -0.15, 0, 0],
  [0.1, 0.046, 0.046, 0.05, 0, 0.1, 0.25, 0, 0],
  [0.1, 0.046, 0.046, 0.05, 0, -0.1, 0.25, 0, 0],
  [0.1, 0.046, 0.023, 0.05, -0.08, -0.605, 0, 0, 0],
  [0.1, 0.023, 0.023, 0.02, 0, -0.606, 0, 0, 0],
  [0.1, 0.023, 0.046, 0.02, 0.06, -0.605, 0, 0, 0],
];

const SHAPES = TABLE.map(([value, a, b, c, x0, y0, z0, phi, psi]) => {
  const turn = (-(phi + psi) * Math.PI) / 180;
  return { value, a, b, c, x0, y0, z0, cos: Math.cos(turn), sin: Math.sin(turn) };
});

export function densityAt(x: number, y: number, z: number) {
  let sum = 0;
  for (const { value, a, b, c, x0, y0, z0, cos, sin } of SHAPES) {
    if (((x * cos - y * sin - x0) / a) ** 2 + ((x * sin + y * cos - y0) / b) ** 2 + ((z - z0) / c) ** 2 <= 1) {
      sum += value;
    }
  }
  return sum;
}
