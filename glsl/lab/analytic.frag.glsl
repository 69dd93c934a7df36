// Line integrals of ellipsoids in closed form: each pixel is the mean of oversampling² rays.
#include "../gl/target.glsl"
#include "rays.glsl"

const int SHAPES = 10;
uniform mat4 worldToBall[SHAPES];
uniform float density[SHAPES];
uniform int oversampling;

// The t of the line's point nearest to the origin, and that point's squared distance. Unlike the quadratic formula,
// this keeps its precision for a small, far ellipsoid.
vec2 nearest(vec3 point, vec3 direction) {
  float t = -dot(point, direction) / dot(direction, direction);
  vec3 foot = point + t * direction;
  return vec2(t, dot(foot, foot));
}

// Whether any ray of the pixel can meet the unit ball.
bool mayMeet(mat4 toBall, vec3 point) {
  vec3 direction = mat3(toBall) * directionAt(point);
  float spread = 0.5 * (length(mat3(toBall) * u) + length(mat3(toBall) * v));
  // A cone's rays part in proportion to their distance from the source.
  if (focus.w > 0.0) spread *= (length((toBall * focus).xyz) + 1.0) / max(length(direction) - spread, 1e-9);
  return sqrt(nearest((toBall * vec4(point, 1.0)).xyz, direction).y) < 1.001 + spread;
}

void main() {
  vec2 pixel = gl_FragCoord.xy - 0.5;
  float n = float(oversampling);
  float sum = 0.0;
  for (int shape = 0; shape < SHAPES; shape++) {
    mat4 toBall = worldToBall[shape];
    int rows = mayMeet(toBall, pointAt(pixel)) ? oversampling : 0;
    float chords = 0.0;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < oversampling; column++) {
        vec3 point = pointAt(pixel + (vec2(column, row) + 0.5) / n - 0.5);
        vec3 direction = directionAt(point);
        vec3 inBall = mat3(toBall) * direction;
        vec2 near = nearest((toBall * vec4(point, 1.0)).xyz, inBall);
        float reach = sqrt(max(0.0, 1.0 - near.y) / dot(inBall, inBall));
        chords += withinSpan(near.x - reach, near.x + reach) * length(direction);
      }
    }
    sum += density[shape] * chords;
  }
  writeTarget(vec4(sum / (n * n)));
}
