// A Geometry's rays in the world: point + t · direction, for t within span. A source is at t = −1.
#include "../gl/prelude.glsl"

uniform vec3 firstPixel;
uniform vec3 u;
uniform vec3 v;
// (source, 1), or (−direction, 0) for a parallel beam.
uniform vec4 focus;
uniform vec2 span;

vec3 pointAt(vec2 pixel) { return firstPixel + pixel.x * u + pixel.y * v; }
vec3 directionAt(vec3 point) { return focus.w * point - focus.xyz; }
float withinSpan(float from, float to) { return max(0.0, min(to, span.y) - max(from, span.x)); }
