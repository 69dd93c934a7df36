// A pixel's ray in index space, and the part of it that can meet this brick's voxels.
#include "../gl/target.glsl"

// Each is affine in (column, row, 1). The point is the ray's near the volume, not the source, which may be too far
// away for float32.
uniform mat3 pixelToPoint;
uniform mat3 pixelToDirection;
uniform vec2 reach; // The ray's two ends, as multiples of its direction from that point.
uniform mat3 indexToWorld;

// The texture holds the voxels from low to high, both included. Neighbouring bricks share those faces.
uniform sampler3D voxels;
uniform vec3 low;
uniform vec3 high;

// Everything that is not zero lies where |dot(slab.xyz, p) - slab.w| < 1 for all slabs.
#define SLABS 25
uniform vec4 hull[SLABS];

// The ray crosses voxel plane i of its driving axis at origin + i * step.
struct Ray {
  vec3 m; // 1 on the driving axis and 0 on the others.
  vec3 origin;
  vec3 step;
  vec2 ends;
  float stepMm;
};

Ray rayThrough(vec2 pixel) {
  vec3 point = pixelToPoint * vec3(pixel, 1.0);
  vec3 r = pixelToDirection * vec3(pixel, 1.0);
  vec3 size = abs(r);
  // A tie goes to the first axis.
  float x = step(max(size.y, size.z), size.x);
  float y = step(size.z, size.y) * (1.0 - x);
  vec3 m = vec3(x, y, 1.0 - x - y);

  Ray ray;
  ray.m = m;
  ray.step = r / dot(r, m) * (1.0 - m) + m;
  ray.origin = (point - dot(point, m) * ray.step) * (1.0 - m);
  // A driver may round by way of an int, so what goes to floor or ceil must fit one.
  vec2 ends = clamp(dot(point, m) + dot(r, m) * reach, -1e9, 1e9);
  ray.ends = vec2(min(ends.x, ends.y), max(ends.x, ends.y));
  ray.stepMm = length(indexToWorld * ray.step);
  return ray;
}

// GLSL leaves a division by zero undefined.
const float TINY = 1e-12;

vec3 reciprocal(vec3 v) {
  return 1.0 / mix(v, vec3(TINY), lessThan(abs(v), vec3(TINY)));
}

// The i at which the ray enters and leaves the brick. Two bricks get the same number for the face that they share,
// so the half-open spans give each sample to exactly one.
vec2 brickSpan(Ray ray) {
  vec3 perStep = reciprocal(ray.step);
  vec3 a = (low - ray.origin) * perStep;
  vec3 b = (high - ray.origin) * perStep;
  vec3 enter = min(a, b);
  vec3 leave = max(a, b);
  vec2 span = vec2(max(max(enter.x, enter.y), enter.z), min(min(leave.x, leave.y), leave.z));
  if (span.x >= span.y) return vec2(0.0);

  for (int k = 0; k < SLABS; k++) {
    float along = dot(hull[k].xyz, ray.step);
    float perSlab = 1.0 / (abs(along) < TINY ? TINY : along);
    float gap = hull[k].w - dot(hull[k].xyz, ray.origin);
    float side = sign(perSlab);
    span = vec2(max(span.x, (gap - side) * perSlab), min(span.y, (gap + side) * perSlab));
  }
  return span.x < span.y ? span : vec2(0.0);
}
