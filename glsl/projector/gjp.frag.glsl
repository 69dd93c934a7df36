// The generalized Joseph projector: one sample on each voxel plane of the ray's driving axis m, and no branch on m.
// J. Graetz, "High performance volume ray casting: A branchless generalized Joseph projector".
#include "ray.glsl"
#include "sum.glsl"

#ifdef HARDWARE
// p lies on a voxel plane, so a trilinear fetch is a bilinear one within it.
float interpolate(vec3 p, vec3 m) {
  return textureLod(voxels, p, 0.0).r;
}
#else
// On axis m, floor and ceiling are the same voxel and both weights are 1. So these four serve whichever axis drives.
float interpolate(vec3 p, vec3 m) {
  vec3 below = floor(p);
  vec3 f = p - below;
#ifdef SPLINE
  f = f * f * (3.0 - 2.0 * f);
#endif
  ivec3 a = ivec3(below), b = a + ivec3(1.0 - m);
  vec3 wa = 1.0 - f, wb = f + m;
  return wa.x * wa.y * wa.z * texelFetch(voxels, ivec3(a.x, a.y, a.z), 0).r
       + wa.x * wb.y * wb.z * texelFetch(voxels, ivec3(a.x, b.y, b.z), 0).r
       + wb.x * wa.y * wb.z * texelFetch(voxels, ivec3(b.x, a.y, b.z), 0).r
       + wb.x * wb.y * wa.z * texelFetch(voxels, ivec3(b.x, b.y, a.z), 0).r;
}
#endif

void main() {
  Ray ray = rayThrough(gl_FragCoord.xy);
  vec2 span = ceil(brickSpan(ray));
  // Sample i stands for the slab i ± ½, so the ray's ends lie in these two.
  vec2 endSlabs = floor(ray.ends + 0.5);
  float first = max(span.x, endSlabs.x);
  float last = min(span.y - 1.0, endSlabs.y);

  vec3 origin = ray.origin - low;
  vec3 stride = ray.step;
#ifdef HARDWARE
  origin = (origin + 0.5) / (high - low + 1.0);
  stride /= high - low + 1.0;
#endif

  Sum sum = Sum(0.0);
  for (float i = first; i <= last; i++) sum += measure(interpolate(origin + i * stride, ray.m));

  // Take back the share of an end slab that the ray does not cover.
  vec2 uncovered = max(vec2(ray.ends.x - (first - 0.5), last + 0.5 - ray.ends.y), 0.0);
  if (first <= last && uncovered != vec2(0.0)) {
    sum -= uncovered.x * measure(interpolate(origin + first * stride, ray.m));
    sum -= uncovered.y * measure(interpolate(origin + last * stride, ray.m));
  }
  writeSum(sum * ray.stepMm);
}
