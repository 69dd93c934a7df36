// Halves an image, with weights 1 3 3 1 along each axis.
#include "image.glsl"

float rowSum(ivec4 columns, int row) {
  float outer = readTarget(image, ivec2(columns.x, row)).x + readTarget(image, ivec2(columns.w, row)).x;
  return outer + 3.0 * (readTarget(image, ivec2(columns.y, row)).x + readTarget(image, ivec2(columns.z, row)).x);
}

void main() {
  ivec2 last = textureSize(image, 0) - 1;
  ivec4 columns = clamp(2 * here().x + ivec4(-1, 0, 1, 2), 0, last.x);
  ivec4 rows = clamp(2 * here().y + ivec4(-1, 0, 1, 2), 0, last.y);
  float outer = rowSum(columns, rows.x) + rowSum(columns, rows.w);
  writeTarget(vec4((outer + 3.0 * (rowSum(columns, rows.y) + rowSum(columns, rows.z))) / 64.0));
}
