// Float images on any device. Where floats cannot be drawn, their bits go into an integer texture.
// Neither kind can be filtered or blended everywhere, so a pass reads whole texels and writes its result once.
#include "prelude.glsl"

#ifdef INTEGER_TARGET
#define Target usampler2D
vec4 readTarget(Target image, ivec2 pixel) { return uintBitsToFloat(texelFetch(image, pixel, 0)); }
#else
#define Target sampler2D
vec4 readTarget(Target image, ivec2 pixel) { return texelFetch(image, pixel, 0); }
#endif
