// A Gaussian along one axis: the pixel i away has the weight falloff^(i²).
#include "image.glsl"

uniform ivec2 along;
uniform int radius;
uniform float falloff;

void main() {
  ivec2 last = imageSize - 1;
  float sum = readTarget(image, here()).x;
  float total = 1.0;
  float weight = 1.0;
  float ratio = falloff;
  for (int i = 1; i <= radius; i++) {
    weight *= ratio;
    ratio *= falloff * falloff;
    float before = readTarget(image, max(here() - i * along, 0)).x;
    sum += weight * (before + readTarget(image, min(here() + i * along, last)).x);
    total += 2.0 * weight;
  }
  writeTarget(vec4(sum / total));
}
