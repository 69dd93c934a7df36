// The length of a pixel's ray in a closed mesh: the sum, over the triangles that it crosses, of the crossing's depth,
// added where it leaves and subtracted where it enters. src/projector/mesh/bvh.ts describes the texture.
// Vertices lie on an integer lattice and every side test is exact, so no ray slips through an edge or counts it twice.
#include "ray.glsl"
#include "sum.glsl"

precision highp isampler2D;
uniform isampler2D tree;
uniform int widthBits;

ivec4 texel(int index) {
  return texelFetch(tree, ivec2(index & ((1 << widthBits) - 1), index >> widthBits), 0);
}

bool meets(ivec3 bounds, vec3 originInCells, vec3 perStep) {
  vec3 a = (vec3(bounds & 0xffff) - originInCells) * perStep;
  vec3 b = (vec3((bounds >> 16) & 0xffff) - originInCells) * perStep;
  vec3 enter = min(a, b);
  vec3 leave = max(a, b);
  return max(max(enter.x, enter.y), enter.z) <= min(min(leave.x, leave.y), leave.z);
}

// x and y are the three corners' whole-numbered places about the ray, and z their depths.
float signedDepth(vec3 x, vec3 y, vec3 z, vec2 ends) {
  // Twice the area between the ray and each side. Where float32 may have its sign wrong, it fits in 32 bits, which
  // integers get right although their products overflow.
  vec3 areas = x.yzx * y.zxy - y.yzx * x.zxy;
  uvec3 i = uvec3(ivec3(x));
  uvec3 j = uvec3(ivec3(y));
  areas = mix(areas, vec3(ivec3(i.yzx * j.zxy - j.yzx * i.zxy)), lessThan(abs(areas), vec3(1e9)));
  // A tie is broken as if the ray were moved by (ε, ε²).
  vec3 sides = sign(4.0 * sign(areas) + 2.0 * sign(y.yzx - y.zxy) + sign(x.zxy - x.yzx));
  if (abs(sides.x + sides.y + sides.z) < 3.0) return 0.0;
  return sides.x * clamp(dot(areas / (areas.x + areas.y + areas.z), z), ends.x, ends.y);
}

void main() {
  Ray ray = rayThrough(gl_FragCoord.xy);
  // Space is sheared so that the ray is its z axis. These are the mesh's axes that become x, y and z.
  ivec3 axes = (int(ray.m.y + 2.0 * ray.m.z) + ivec3(1, 2, 0)) % 3;
  vec2 slope = vec2(dot(ray.step, ray.m.zxy), dot(ray.step, ray.m.yzx));
  vec2 origin = round(clamp(vec2(dot(ray.origin, ray.m.zxy), dot(ray.origin, ray.m.yzx)), -1e9, 1e9));
  vec3 originInCells = ray.origin / 64.0 + 32768.0;
  vec3 perStep = reciprocal(ray.step);
  vec2 ends = clamp(ray.ends, -2097152.0, 2097152.0);

  float depth = 0.0;
  for (int at = 0, end = abs(texel(0).w); at < end;) {
    // Neighbouring rays first all find their next leaf, and then test triangles together.
    int leafEnd = 0;
    while (at < end && leafEnd <= 0) {
      ivec4 node = texel(at);
      bool isMet = meets(node.xyz, originInCells, perStep);
      leafEnd = isMet ? -node.w : 0;
      at = isMet ? at + 1 : abs(node.w);
    }
    for (; at < leafEnd; at += 3) {
      vec3 z = vec3(texel(at + axes.z).xyz);
      vec3 x = vec3(texel(at + axes.x).xyz) - round(z * slope.x) - origin.x;
      vec3 y = vec3(texel(at + axes.y).xyz) - round(z * slope.y) - origin.y;
      depth += signedDepth(x, y, z, ends);
    }
  }
  writeSum(Sum(max(depth, 0.0) * ray.stepMm));
}
