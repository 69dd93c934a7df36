// Brings an image that was blurred at a smaller size back to the full one.
#include "image.glsl"

uniform float scale;

void main() {
  writeTarget(vec4(resampled(image, imageSize, vec2(scale)).x));
}
