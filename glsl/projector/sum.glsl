// What is summed along a ray, and where the sum goes.
#include "../gl/target.glsl"

uniform float weight; // From a texel's value to density, times this pass's share of the pixel.

#ifdef EXCESS
// Beside the value, by how much it passes the knee: the radiograph makes water and bone of the two.
uniform float knee;
#define Sum vec2
Sum measure(float value) { return vec2(value, max(value - knee, 0.0)); }
#else
#define Sum float
Sum measure(float value) { return value; }
#endif

#ifdef ADDS
uniform Target earlier; // The passes so far. Blending floats is not possible everywhere.
#endif

void writeSum(Sum sum) {
  vec4 result = vec4(vec2(sum * weight), 0.0, 0.0);
#ifdef ADDS
  result += readTarget(earlier, ivec2(gl_FragCoord.xy));
#endif
  writeTarget(result);
}
