// The automatic window, in the steps that src/radiograph/webgl/meter.ts chains. They are small, and share one shader
// so that it is linked once. src/radiograph/cpu/meter.ts is the twin, and graph/auto-window.ts explains the constants.
// A metered ray is its integral, its excess, its weight as body, and the factor on all thicknesses.
#include "quantiles.glsl"

const int SUMS = 0, SAMPLE = 1, MAXIMA = 2, HISTOGRAM = 3, MEAN = 4, WEIGH = 5, CAP = 6, SCALE = 7;
uniform int stage;
uniform ivec2 otherSize; // In the first two steps, `other` is the scout.
uniform float leastBodyRays, metalExcess, mostExcess, patientMm, linearWhite, leastSpread, margin, mostBlack, boneRoom;
uniform vec2 bodyShares;
uniform bool isLinear;

// The sum below the knee, and the excess, of one of an even grid of an image's rays.
vec2 softAndExcess(Target rays, ivec2 size, ivec2 pixel) {
  vec2 ray = readTarget(rays, (2 * pixel + 1) * size / (2 * SIZE)).xy;
  return vec2(max(ray.x - ray.y, 0.0), ray.y);
}

// In one row, the sum of the soft thickness and of its square: in the scout, and in the image.
vec4 rowSums() {
  vec4 sums = vec4(0.0);
  for (int x = 0; x < SIZE; x++) {
    ivec2 pixel = ivec2(x, here().y);
    vec2 soft = vec2(softAndExcess(other, otherSize, pixel).x, softAndExcess(image, imageSize, pixel).x);
    sums += vec4(soft, soft * soft).xzyw;
  }
  return sums;
}

vec4 sampledRay() {
  vec4 sums = vec4(0.0);
  for (int y = 0; y < SIZE; y++) sums += readTarget(totals, ivec2(0, y));
  bool isScout = sums.x * sums.x > leastBodyRays * sums.y;
  vec2 ray = isScout ? softAndExcess(other, otherSize, here()) : softAndExcess(image, imageSize, here());
  vec2 own = isScout ? sums.xy : sums.zw;
  float share = own.y > 0.0 ? ray.x * (own.x / own.y) : 0.0;
  return vec4(ray.x + ray.y, ray.y, clamp((share - bodyShares.x) / (bodyShares.y - bodyShares.x), 0.0, 1.0), 1.0);
}

// A ray, after a step that uses the mean in `totals`.
vec4 adjustedRay() {
  vec4 ray = readTarget(image, here());
  float mean = readTarget(totals, ivec2(0)).x;
  float metal = metalExcess * mean;
  if (stage == WEIGH && ray.y > metal) ray.z *= metal > 0.0 ? max(3.0 - 2.0 * ray.y / metal, 0.0) : 0.0;
  if (stage == CAP) ray.xy = vec2(ray.x - ray.y, 0.0) + min(ray.y, mostExcess * mean);
  if (stage == SCALE && mean > 0.0) ray.w = patientMm / mean;
  return ray;
}

vec2 windowOf(float thin, float thick) {
  if (!(thick > 0.0)) return vec2(0.0, 1.0);
  if (isLinear) return vec2(0.0, linearWhite * thick);
  float spread = max(thick - thin, leastSpread * thick);
  return vec2(clamp(thick - (1.0 + margin) * spread, 0.0, mostBlack * thick), thick + margin * spread);
}

void main() {
  if (stage == SUMS) writeTarget(rowSums());
  else if (stage == SAMPLE) writeTarget(sampledRay());
  else if (stage == MAXIMA) writeTarget(rowMaximum());
  else if (stage == HISTOGRAM) writeTarget(histogramBin());
  else if (stage >= WEIGH && stage <= SCALE) writeTarget(adjustedRay());
  else {
    vec2 means = quantileMeans();
    writeTarget(vec4(stage == MEAN ? means : windowOf(means.x, means.y * boneRoom), 0.0, 0.0));
  }
}
