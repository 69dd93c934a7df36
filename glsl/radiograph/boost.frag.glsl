// One step up the pyramid.
#include "detail.glsl"

void main() {
  float value = readTarget(image, here()).x;
  writeTarget(vec4(value, addedDetail(value, automatic()), 0.0, 0.0));
}
