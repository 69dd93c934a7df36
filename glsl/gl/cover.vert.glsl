// One triangle that covers the viewport, with no vertex buffer.
#include "prelude.glsl"

void main() {
  gl_Position = vec4(float((gl_VertexID & 1) * 4 - 1), float((gl_VertexID & 2) * 2 - 1), 0.0, 1.0);
}
