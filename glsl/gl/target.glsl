// For a shader that draws into a float image.
#include "read-target.glsl"

#ifdef INTEGER_TARGET
layout(location = 0) out uvec4 fragment;
void writeTarget(vec4 value) { fragment = floatBitsToUint(value); }
#else
layout(location = 0) out vec4 fragment;
void writeTarget(vec4 value) { fragment = value; }
#endif
