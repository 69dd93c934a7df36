// What the passes of the radiograph share. Each has a twin in src/radiograph/kernels.ts.
#include "../target.glsl"

uniform Target image;

ivec2 here() { return ivec2(gl_FragCoord.xy); }

// Two channels of a smaller image, of `scale` times this one's size, interpolated for this pixel.
vec2 expanded(Target smaller, float scale) {
  vec2 position = max(gl_FragCoord.xy * scale - 0.5, 0.0);
  ivec2 first = ivec2(position);
  ivec2 second = min(first + 1, textureSize(smaller, 0) - 1);
  vec2 share = position - vec2(first);
  vec2 upper = mix(readTarget(smaller, first).xy, readTarget(smaller, ivec2(second.x, first.y)).xy, share.x);
  vec2 lower = mix(readTarget(smaller, ivec2(first.x, second.y)).xy, readTarget(smaller, second).xy, share.x);
  return mix(upper, lower, share.y);
}
