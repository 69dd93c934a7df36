// Draws the greys to the canvas, or one tint to be blended over them. A canvas has its top row last.
#include "../gl/read-target.glsl"

uniform Target image;
uniform ivec2 imageSize;
uniform bool isTint;
uniform Target path;
uniform vec2 ratio; // Of the path's size to the picture's.
uniform vec3 color;
uniform float halfMm;
uniform float strongest;
uniform float glow;

out vec4 screen;

// 255 · grey, rounded with no error on the way, so that the screen has the very bytes of a saved picture.
float nearestByte(float grey) {
  float fixedPoint = clamp(grey, 0.0, 1.0) * 16777216.0;
  return float((uint(fixedPoint) * 255u + uint(fract(fixedPoint) * 255.0) + 0x800000u) >> 24);
}

void main() {
  vec2 pixel = vec2(gl_FragCoord.x, float(imageSize.y) - gl_FragCoord.y);
  float grey = readTarget(image, ivec2(pixel)).x;
  screen = vec4(vec3(nearestByte(grey) / 255.0), 1.0);
  if (isTint) {
    float mm = max(readTarget(path, ivec2(pixel * ratio)).x, 0.0);
    screen = vec4(color / 255.0 * mix(grey, 1.0, glow), strongest * mm / (mm + halfMm));
  }
}
