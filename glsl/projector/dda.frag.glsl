// The comparison: each voxel is a box, and counts by the exact length of the ray within it. The loop has no branch.
#include "ray.glsl"
#include "sum.glsl"

void main() {
  Ray ray = rayThrough(gl_FragCoord.xy);
  vec2 span = brickSpan(ray);
  float i = max(span.x, ray.ends.x);
  float last = min(span.y, ray.ends.y);

  vec3 origin = ray.origin - low;
  vec3 perStep = reciprocal(ray.step);
  vec3 way = sign(perStep);
  vec3 toFarFace = 0.5 * way - origin;
  vec3 voxel = floor(origin + i * ray.step + 0.5);

  Sum sum = Sum(0.0);
  while (i < last) {
    vec3 faces = (voxel + toFarFace) * perStep;
    float nearest = min(min(faces.x, faces.y), faces.z);
    float leave = clamp(nearest, i, last);
    sum += (leave - i) * measure(texelFetch(voxels, ivec3(voxel), 0).r);
    voxel += way * step(faces, vec3(nearest));
    i = leave;
  }
  writeSum(sum * ray.stepMm);
}
