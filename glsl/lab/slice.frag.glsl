// One slice of a volume, without its border.
#include "../gl/target.glsl"

uniform sampler3D volume;
uniform int slice;

void main() { writeTarget(texelFetch(volume, ivec3(gl_FragCoord.xy, slice) + 1, 0)); }
