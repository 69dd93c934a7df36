// The share of photons that interact exactly once along a ray, A · exp(−A). Blurred, it is the veil.
#include "image.glsl"

void main() {
  float primary = readTarget(image, here()).x;
  writeTarget(vec4(-primary * log(max(primary, 1e-30))));
}
