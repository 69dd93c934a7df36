// Adds the veil and quantum noise. The open beam is 1, and `noise` is one over its photons in a pixel.
#include "image.glsl"

uniform Target veil;
uniform ivec2 veilSize;
uniform float scatter;
uniform float veilScale;
uniform float noise;
uniform uint seed;

// The constants are those of MurmurHash3's finalizer.
uint scramble(uint value) {
  value = (value ^ (value >> 16)) * 0x85ebca6bu;
  value = (value ^ (value >> 13)) * 0xc2b2ae35u;
  return value ^ (value >> 16);
}

// Mean 0 and variance 1, and nearly normal: the sum of four random bytes.
float deviate(uint bits) {
  return (float((bits & 255u) + ((bits >> 8) & 255u) + ((bits >> 16) & 255u) + (bits >> 24)) - 510.0) / 147.80054;
}

void main() {
  float mean = readTarget(image, here()).x;
  if (scatter > 0.0) mean += scatter * resampled(veil, veilSize, vec2(veilScale)).x;
  uvec2 pixel = uvec2(here());
  uint bits = scramble(scramble(scramble(seed + 1u) + pixel.y) ^ (pixel.x * 0x9e3779b9u));
  writeTarget(vec4(mean + sqrt(max(mean * noise, 0.0)) * deviate(bits)));
}
