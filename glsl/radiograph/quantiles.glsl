// Weighted means between quantiles, with no sorting. A histogram keeps the weight, mean and variance of each bin, and
// a bin's values are taken to be spread evenly with that variance. Sums are split by rows, to be made side by side.
#include "image.glsl"

#define SIZE 56 // As METER_SIZE in src/radiograph/graph/auto-window.ts.
#define BINS 64
#define BANDS 8

uniform Target other; // The weights are in its third channel.
uniform Target totals;
uniform vec2 channel; // 1 for the channel of `image` that has the values.
uniform vec4 ranges; // Two ranges of quantiles.

vec2 valueAndWeight(ivec2 pixel) {
  return vec2(dot(readTarget(image, pixel).xy, channel), readTarget(other, pixel).z);
}

// The greatest value that has a weight in this row.
vec4 rowMaximum() {
  float most = 0.0;
  for (int x = 0; x < SIZE; x++) {
    vec2 ray = valueAndWeight(ivec2(x, here().y));
    most = max(most, ray.y > 0.0 ? ray.x : 0.0);
  }
  return vec4(most);
}

// As a share of the greatest value. Bins are finer near zero, where metal would otherwise leave all else.
float binStart(int bin) { return float(bin * bin) / float(BINS * BINS); }

// One bin in one band of rows: the weight, two moments about the bin's start, and the greatest value of all.
vec4 histogramBin() {
  float most = 1e-30;
  for (int y = 0; y < SIZE; y++) most = max(most, readTarget(totals, ivec2(0, y)).x);
  int bin = here().x;
  float start = binStart(bin);
  vec2 bounds = vec2(bin == 0 ? -1e30 : start, bin == BINS - 1 ? 2.0 : binStart(bin + 1));
  vec3 moments = vec3(0.0);
  for (int y = 0; y < SIZE / BANDS; y++) {
    for (int x = 0; x < SIZE; x++) {
      vec2 ray = valueAndWeight(ivec2(x, y * BANDS + here().y));
      float share = ray.x / most;
      float offset = share - start;
      if (ray.y > 0.0 && share >= bounds.x && share < bounds.y) moments += ray.y * vec3(1.0, offset, offset * offset);
    }
  }
  return vec4(moments, most);
}

vec3 binMoments(int bin) {
  vec3 moments = vec3(0.0);
  for (int band = 0; band < BANDS; band++) moments += readTarget(image, ivec2(bin, band)).xyz;
  return moments;
}

// The means over both ranges, from the histogram in `image`.
vec2 quantileMeans() {
  float total = 0.0;
  for (int bin = 0; bin < BINS; bin++) total += binMoments(bin).x;
  vec2 sums = vec2(0.0);
  float below = 0.0;
  for (int bin = 0; bin < BINS; bin++) {
    vec3 moments = binMoments(bin);
    if (moments.x <= 0.0) continue;
    float mean = moments.y / moments.x;
    float halfWidth = sqrt(3.0 * max(moments.z / moments.x - mean * mean, 0.0));
    // Where the ranges begin and end within this bin's weight, from 0 to 1.
    vec4 ends = clamp((ranges * total - below) / moments.x, 0.0, 1.0);
    sums += moments.x / total * (ends.yw - ends.xz) * (binStart(bin) + mean + halfWidth * (ends.xz + ends.yw - 1.0));
    below += moments.x;
  }
  return readTarget(image, ivec2(0)).w * sums / (ranges.yw - ranges.xz);
}
