// From a ray's integral and its excess over the knee to −ln(transmission), or to the transmission itself.
// src/radiograph/materials.ts describes the mixing and the table.
#include "image.glsl"

uniform Target excess;
uniform Target table;
uniform vec3 mixing;
uniform float middleMm;
uniform bool transmit;

void main() {
  float excessMm = readTarget(excess, here()).x;
  float mm = max(mixing.x * readTarget(image, here()).x + mixing.y * excessMm, 0.0);
  vec2 shares = vec2(mm, mixing.z * excessMm) / (mm + vec2(middleMm, 1e-9));
  vec2 position = sqrt(clamp(shares, 0.0, 0.9999)) * vec2(textureSize(table, 0));
  vec2 within = fract(position);
  float attenuation = mm * dot(readTarget(table, ivec2(position)), vec4(1.0, within, within.x * within.y));
  writeTarget(vec4(transmit ? exp(-attenuation) : attenuation));
}
