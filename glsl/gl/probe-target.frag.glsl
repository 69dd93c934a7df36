// Scales an image, to find out whether the device can write and read this kind of target.
#include "target.glsl"

uniform Target image;

void main() {
  writeTarget(-2.0 * readTarget(image, ivec2(gl_FragCoord.xy)));
}
