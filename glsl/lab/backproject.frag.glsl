// The voxel-driven backprojector: each voxel gains the correction at its shadow, interpolated between four pixels.
// One draw writes several slices.
#include "../gl/prelude.glsl"

uniform sampler3D volume;
// As correction.frag.glsl writes them.
uniform sampler2D corrections;
uniform vec2 lastCorrection;
// To (x, y, 1) · depth, where (x, y) is a place in corrections. Depth is 0 at the source and 1 on the detector.
uniform mat4 texelToShadow;
uniform float maxDepth;
uniform int firstSlice;

#ifdef EIGHT_SLICES
layout(location = 0) out float slices[8];
#else
layout(location = 0) out float slices[4];
#endif

float corrected(vec3 firstShadow, int slice) {
  vec3 shadow = firstShadow + float(slice) * texelToShadow[2].xyz;
  // The outermost corrections are 0, and so is what a voxel outside the beam gains.
  vec2 place = clamp(shadow.xy / max(shadow.z, 1e-20), vec2(0.0), lastCorrection);
  vec4 four = texelFetch(corrections, ivec2(place), 0);
  vec2 rows = mix(four.xz, four.yw, fract(place.x));
  float gain = shadow.z > 0.0 && shadow.z <= maxDepth ? mix(rows.x, rows.y, fract(place.y)) : 0.0;
  return texelFetch(volume, ivec3(gl_FragCoord.xy, firstSlice + slice), 0).r + gain;
}

void main() {
  vec3 shadow = (texelToShadow * vec4(gl_FragCoord.xy - 0.5, firstSlice, 1.0)).xyz;
  // Outputs can be indexed by constants only.
  slices[0] = corrected(shadow, 0);
  slices[1] = corrected(shadow, 1);
  slices[2] = corrected(shadow, 2);
  slices[3] = corrected(shadow, 3);
#ifdef EIGHT_SLICES
  slices[4] = corrected(shadow, 4);
  slices[5] = corrected(shadow, 5);
  slices[6] = corrected(shadow, 6);
  slices[7] = corrected(shadow, 7);
#endif
}
