// The benchmark's limit: the product's fetches along the product's rays, and nothing else.
#include "ray.glsl"

void main() {
  Ray ray = rayThrough(gl_FragCoord.xy);
  vec2 span = ceil(brickSpan(ray));
  vec3 origin = (ray.origin - low + 0.5) / (high - low + 1.0);
  vec3 stride = ray.step / (high - low + 1.0);
  float sum = 0.0;
  for (float i = span.x; i < span.y; i++) sum += textureLod(voxels, origin + i * stride, 0.0).r;
  writeTarget(vec4(sum));
}
