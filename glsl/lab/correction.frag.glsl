// SART's correction for each ray: (measured − estimated) over the ray's length in the grid.
// Texel (i, j) holds those of the 2 × 2 pixels from (i − 1, j − 1), so that a voxel interpolates with one fetch.
#include "../gl/prelude.glsl"
#include "rays.glsl"

uniform sampler2D measured;
uniform sampler2D estimated;
uniform ivec2 detectorSize;
// To [−1, 1]³, from the box outside which the interpolated volume is 0.
uniform mat4 worldToBox;
// A ray that only grazes the grid would blow its error up.
uniform float shortestMm;
uniform float relaxation;

out vec4 corrections;

float lengthInBox(vec2 pixel) {
  vec3 point = pointAt(pixel);
  vec3 direction = directionAt(point);
  vec3 start = (worldToBox * vec4(point, 1.0)).xyz;
  vec3 along = mat3(worldToBox) * direction;
  along = mix(along, vec3(1e-15), lessThan(abs(along), vec3(1e-15)));
  vec3 from = (-sign(along) - start) / along;
  vec3 to = (sign(along) - start) / along;
  return withinSpan(max(from.x, max(from.y, from.z)), min(to.x, min(to.y, to.z))) * length(direction);
}

float correctionAt(ivec2 wanted) {
  ivec2 pixel = clamp(wanted, ivec2(0), detectorSize - 1);
  float residual = texelFetch(measured, pixel, 0).r - texelFetch(estimated, pixel, 0).r;
  float lengthMm = lengthInBox(vec2(pixel));
  return pixel == wanted && lengthMm > 0.0 ? relaxation * residual / max(lengthMm, shortestMm) : 0.0;
}

void main() {
  ivec2 last = ivec2(gl_FragCoord.xy);
  corrections = vec4(correctionAt(last - 1), correctionAt(last - ivec2(0, 1)), correctionAt(last - ivec2(1, 0)),
                     correctionAt(last));
}
