// Halves an image, with weights 1 3 3 1 along each axis.
#include "window.glsl"

const vec4 WEIGHTS = vec4(1.0, 3.0, 3.0, 1.0) / 8.0;

float at(int column, int row) { return readTarget(image, ivec2(column, row)).x; }

float across(ivec4 columns, int row, float most) {
  return dot(WEIGHTS, min(vec4(at(columns.x, row), at(columns.y, row), at(columns.z, row), at(columns.w, row)), most));
}

void main() {
  ivec2 last = imageSize - 1;
  ivec4 columns = clamp(2 * here().x + ivec4(-1, 0, 1, 2), 0, last.x);
  ivec4 rows = clamp(2 * here().y + ivec4(-1, 0, 1, 2), 0, last.y);
#ifdef CAPPED
  float most = automatic().z;
#else
  float most = 1e30;
#endif
  vec4 sums = vec4(across(columns, rows.x, most), across(columns, rows.y, most),
                   across(columns, rows.z, most), across(columns, rows.w, most));
  writeTarget(vec4(dot(WEIGHTS, sums)));
}
