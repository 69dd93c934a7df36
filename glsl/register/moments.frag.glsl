// The twin of src/register/moments.ts. A patch's 28 products fill seven pixels that lie side by side.
#include "../gl/target.glsl"

const int PATCH = 6;
const int BORDER = 2;
const int IMAGES = 7;

// The gradients of the X-ray and of the other bodies. A masked pixel has an x above 1e29.
uniform Target reference;
uniform ivec2 referenceSize;
// From the source, and from the two places beside it.
uniform Target drrs;
// Where the first patch lies in the reference, and the row at which its products go.
uniform ivec2 origin;
uniform int top;

vec3 drrsAt(ivec2 pixel, int x, int y) { return readTarget(drrs, pixel + ivec2(x, y)).xyz; }

// The gradient of each of the three DRRs is a column.
mat3x2 sobel(ivec2 pixel) {
  vec3 falling = drrsAt(pixel, 1, 1) - drrsAt(pixel, -1, -1);
  vec3 rising = drrsAt(pixel, 1, -1) - drrsAt(pixel, -1, 1);
  vec3 x = falling + rising + 2.0 * (drrsAt(pixel, 1, 0) - drrsAt(pixel, -1, 0));
  vec3 y = falling - rising + 2.0 * (drrsAt(pixel, 0, 1) - drrsAt(pixel, 0, -1));
  return transpose(mat2x3(x, y)) / 8.0;
}

void main() {
  ivec2 here = ivec2(gl_FragCoord.xy) - ivec2(0, top);
  ivec2 corner = ivec2(here.x / IMAGES, here.y) * PATCH;
  // The row and the column, in the lower triangle, of this pixel's four products.
  ivec4 index = 4 * (here.x % IMAGES) + ivec4(0, 1, 2, 3);
  ivec4 row = ivec4((sqrt(vec4(8 * index + 2)) - 1.0) / 2.0);
  ivec4 column = index - row * (row + 1) / 2;

  // Welford's running means: a plain sum of squares would lose a faint edge on a steep slope in float32.
  vec2 means[IMAGES];
  for (int i = 0; i < IMAGES; i++) means[i] = vec2(0.0);
  vec4 products = vec4(0.0);
  float count = 0.0;
  bool isEmpty = true;
  for (int k = 0; k < PATCH * PATCH; k++) {
    ivec2 pixel = corner + ivec2(k % PATCH, k / PATCH);
    if (any(greaterThanEqual(origin + pixel, referenceSize))) continue;
    vec4 given = readTarget(reference, origin + pixel);
    if (given.x > 1e29) continue;
    pixel += BORDER;
    mat3x2 g = sobel(pixel);
    vec2 values[IMAGES];
    values[0] = given.xy;
    values[1] = given.zw;
    values[2] = g[0];
    values[3] = (sobel(pixel + ivec2(1, 0))[0] - sobel(pixel - ivec2(1, 0))[0]) / 2.0;
    values[4] = (sobel(pixel + ivec2(0, 1))[0] - sobel(pixel - ivec2(0, 1))[0]) / 2.0;
    values[5] = g[1] - g[0];
    values[6] = g[2] - g[0];
    isEmpty = isEmpty && g[0] == vec2(0.0);
    count += 1.0;
    for (int i = 0; i < IMAGES; i++) {
      values[i] -= means[i];
      means[i] += values[i] / count;
    }
    vec4 a = vec4(values[row.x], values[row.y]) * vec4(values[column.x], values[column.y]);
    vec4 b = vec4(values[row.z], values[row.w]) * vec4(values[column.z], values[column.w]);
    products += (vec4(a.xz, b.xz) + vec4(a.yw, b.yw)) * (count - 1.0) / count;
  }
  writeTarget(isEmpty || 2.0 * count < float(PATCH * PATCH) ? vec4(0.0) : products);
}
