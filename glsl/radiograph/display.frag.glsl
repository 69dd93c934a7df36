// The last step up the pyramid, then the window and the tone curve.
#include "detail.glsl"

uniform float windowScale;
uniform float windowShift;
uniform float toe;
uniform float shoulder;
uniform bool invert;

// max(0, x), with its corner rounded over ± radius.
float ramp(float x, float radius) {
  float near = max(radius - abs(x), 0.0);
  return max(x, 0.0) + near * near / (4.0 * radius);
}

void main() {
  vec3 range = automatic();
  float value = readTarget(image, here()).x;
#ifdef DETAIL
  value += addedDetail(value, range);
#endif
  float width = windowScale * range.y;
  float low = range.x + (windowShift + 0.5 * (1.0 - windowScale)) * range.y;
  float position = min((value - low) / width, 2.0);
  // The toe stops at air, which stays black.
  float grey = min(ramp(position, clamp(low / width, 1e-6, toe)) - ramp(position - 1.0, shoulder), 1.0);
  writeTarget(vec4(invert ? 1.0 - grey : grey));
}
