// Where a ray meets an insert, such as metal or iodine, its attenuation is summed over the spectrum, together with the
// tissue's. Elsewhere the primary from the table stands. src/radiograph/physics/bins.ts describes the bins.
#include "image.glsl"

uniform Target primary, metered, inserts, moreInserts;
uniform ivec2 insertsSize, offset;
uniform vec2 ratio;
uniform vec3 mixing;
uniform bool transmit;
uniform int binCount;
uniform vec4 bins[150]; // The spectrum's 48, and one more for each of two absorption edges.

float attenuationIn(int bin, vec4 tissue, vec4 first, vec4 second) {
  return dot(bins[3 * bin], tissue) + dot(bins[3 * bin + 1], first) + dot(bins[3 * bin + 2], second);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy * ratio) - offset;
  ivec2 inside = clamp(pixel, ivec2(0), insertsSize - 1);
  vec4 first = readTarget(inserts, inside);
  vec4 second = readTarget(moreInserts, inside);
  float result = readTarget(primary, here()).x;
  int count = pixel == inside && dot(first + second, vec4(1.0)) > 0.0 ? binCount : 0;
  if (count > 0) {
    vec2 ray = readTarget(image, here()).xy * readTarget(metered, ivec2(0)).w;
    float mm = max(dot(mixing.xy, ray), 0.0);
    vec4 tissue = vec4(1.0, mm, min(mixing.z * ray.y, mm), 0.0);
    // Taking out the least keeps the sum from underflowing behind metal.
    float least = 1e30;
    for (int i = 0; i < count; i++) least = min(least, attenuationIn(i, tissue, first, second));
    float passed = 0.0;
    for (int i = 0; i < count; i++) passed += exp(max(least - attenuationIn(i, tissue, first, second), -80.0));
    result = least - log(passed);
    if (transmit) result = exp(-min(result, 80.0));
  }
  writeTarget(vec4(result));
}
