#include "image.glsl"

// The next level of the pyramid, and in its second channel what it and all coarser ones add.
uniform Target coarser;
uniform float gain;
uniform float limit;
uniform float most;

// What this level and all coarser ones add to a pixel. Faint detail gets the whole gain, and strong edges little.
float addedDetail(float value) {
  vec2 below = expanded(coarser, 0.5);
  float detail = min(value, most) - below.x;
  return below.y + gain * detail * limit / (limit + abs(detail));
}
