// Fewer rays, for a quick frame while only the look changes.
#include "image.glsl"

uniform vec2 ratio;

void main() {
  writeTarget(vec4(resampled(image, imageSize, ratio), 0.0, 0.0));
}
