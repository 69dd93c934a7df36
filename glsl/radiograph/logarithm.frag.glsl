// From the detector's signal back to attenuation.
#include "image.glsl"

uniform float least;

void main() {
  writeTarget(vec4(-log(max(readTarget(image, here()).x, least))));
}
