// Up to three casts of one body, as the channels of one small DRR. The twin of `develop` in src/register/small-drr.ts.
#include "../gl/target.glsl"

uniform Target first;
uniform Target second;
uniform Target third;
// Where the DRR begins in the image that is drawn.
uniform int top;
// Rays a pixel, each way.
uniform int rays;
// The material's; 0 for a scan.
uniform float density;
uniform float saturation;

void main() {
  ivec2 corner = (ivec2(gl_FragCoord.xy) - ivec2(0, top)) * rays;
  vec3 sum = vec3(0.0);
  for (int k = 0; k < rays * rays; k++) {
    ivec2 ray = corner + ivec2(k % rays, k / rays);
    vec3 mm = vec3(readTarget(first, ray).x, readTarget(second, ray).x, readTarget(third, ray).x);
    sum += density > 0.0 ? saturation * (1.0 - exp(-density * mm / saturation)) : mm;
  }
  writeTarget(vec4(sum / float(rays * rays), 0.0));
}
