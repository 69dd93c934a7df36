// What the passes of the radiograph share. Each has a twin in src/radiograph/cpu/.
#include "../gl/target.glsl"

// An image may fill only a corner of its texture, so its size is a uniform.
uniform Target image;
uniform ivec2 imageSize;

ivec2 here() { return ivec2(gl_FragCoord.xy); }

// Two channels of another image, of `scale` times this one's size, interpolated for this pixel.
vec2 resampled(Target other, ivec2 size, vec2 scale) {
  vec2 position = max(gl_FragCoord.xy * scale - 0.5, 0.0);
  ivec2 first = ivec2(position);
  ivec2 second = min(first + 1, size - 1);
  vec2 share = position - vec2(first);
  vec2 upper = mix(readTarget(other, first).xy, readTarget(other, ivec2(second.x, first.y)).xy, share.x);
  vec2 lower = mix(readTarget(other, ivec2(first.x, second.y)).xy, readTarget(other, second).xy, share.x);
  return mix(upper, lower, share.y);
}
