#include "window.glsl"

// The next level of the pyramid, and in its second channel what it and all coarser ones add.
uniform Target coarser;
uniform ivec2 coarserSize;
uniform float gain;
uniform float limit; // In widths of the automatic window.

// What this level and all coarser ones add to a pixel. Faint detail gets the whole gain, and strong edges little.
float addedDetail(float value, vec3 range) {
  vec2 below = resampled(coarser, coarserSize, vec2(0.5));
  float detail = min(value, range.z) - below.x;
  return below.y + gain * detail * limit * range.y / (limit * range.y + abs(detail));
}
