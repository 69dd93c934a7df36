// Halves an image, with weights 1 3 3 1 along each axis.
#include "image.glsl"

uniform float most;

const vec4 WEIGHTS = vec4(1.0, 3.0, 3.0, 1.0) / 8.0;

float at(int column, int row) { return readTarget(image, ivec2(column, row)).x; }

float across(ivec4 columns, int row) {
  return dot(WEIGHTS, min(vec4(at(columns.x, row), at(columns.y, row), at(columns.z, row), at(columns.w, row)), most));
}

void main() {
  ivec2 last = textureSize(image, 0) - 1;
  ivec4 columns = clamp(2 * here().x + ivec4(-1, 0, 1, 2), 0, last.x);
  ivec4 rows = clamp(2 * here().y + ivec4(-1, 0, 1, 2), 0, last.y);
  vec4 sums = vec4(across(columns, rows.x), across(columns, rows.y), across(columns, rows.z), across(columns, rows.w));
  writeTarget(vec4(dot(WEIGHTS, sums)));
}
