// Adds up six images, each at its place. An image of one channel goes to all four, times its weights.
#include "../gl/target.glsl"

uniform Target part0, part1, part2, part3, part4, part5;
uniform ivec2 part0Size, part1Size, part2Size, part3Size, part4Size, part5Size;
uniform ivec3 places[6]; // x, y, and the number of channels.
uniform vec4 weights[6];

vec4 valueOf(Target part, ivec2 size, ivec3 place, vec4 weight) {
  ivec2 pixel = ivec2(gl_FragCoord.xy) - place.xy;
  if (any(lessThan(pixel, ivec2(0))) || any(greaterThanEqual(pixel, size))) return vec4(0.0);
  vec4 value = readTarget(part, pixel);
  return place.z == 1 ? value.x * weight : value;
}

void main() {
  writeTarget(
    valueOf(part0, part0Size, places[0], weights[0]) + valueOf(part1, part1Size, places[1], weights[1]) +
    valueOf(part2, part2Size, places[2], weights[2]) + valueOf(part3, part3Size, places[3], weights[3]) +
    valueOf(part4, part4Size, places[4], weights[4]) + valueOf(part5, part5Size, places[5], weights[5]));
}
