// From a ray's integral and its excess over the knee to −ln(transmission), or to the transmission itself.
// src/radiograph/physics/materials.ts describes the mixing and the table.
#include "image.glsl"

uniform Target table;
uniform ivec2 tableSize;
uniform Target metered;
uniform vec3 mixing;
uniform float middleMm;
uniform bool transmit;

void main() {
  vec2 ray = readTarget(image, here()).xy * readTarget(metered, ivec2(0)).w;
  float mm = max(dot(mixing.xy, ray), 0.0);
  vec2 shares = vec2(mm, mixing.z * ray.y) / (mm + vec2(middleMm, 1e-9));
  vec2 position = sqrt(clamp(shares, 0.0, 0.9999)) * vec2(tableSize);
  vec2 within = fract(position);
  float attenuation = mm * dot(readTarget(table, ivec2(position)), vec4(1.0, within, within.x * within.y));
  writeTarget(vec4(transmit ? exp(-attenuation) : attenuation));
}
