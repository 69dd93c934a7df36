// The automatic window, which an earlier pass has left in one pixel.
#include "image.glsl"

uniform Target window;
uniform float cap; // In the window's widths above it: what is denser counts as this.

// Its low end, its width, and the value at the cap.
vec3 automatic() {
  vec2 ends = readTarget(window, ivec2(0)).xy;
  return vec3(ends.x, ends.y - ends.x, ends.y + cap * (ends.y - ends.x));
}
