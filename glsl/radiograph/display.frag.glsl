// The last step up the pyramid, then the window and the tone curve.
#include "detail.glsl"

uniform float low;
uniform float range;
uniform float toe;
uniform float shoulder;
uniform bool invert;

// max(0, x), with its corner rounded over ± radius.
float ramp(float x, float radius) {
  float near = max(radius - abs(x), 0.0);
  return max(x, 0.0) + near * near / (4.0 * radius);
}

void main() {
  float value = readTarget(image, here()).x;
#ifdef DETAIL
  value += addedDetail(value);
#endif
  float position = min((value - low) / range, 2.0);
  float grey = min(ramp(position, toe) - ramp(position - 1.0, shoulder), 1.0);
  writeTarget(vec4(invert ? 1.0 - grey : grey));
}
