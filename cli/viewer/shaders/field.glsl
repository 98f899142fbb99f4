// A chunk's samples, as lib/sampling/live_chunk.hpp lays them out, and where they are.
uniform isampler3D field;

uniform mat4 to_clip;
uniform float step_size;  // These are as in place.glsl.
uniform vec3 anchor;
uniform ivec3 corner;
uniform int level;

const int AIR = 3072;  // A greater distance is a cut or a void.

ivec4 texel_at(ivec3 place) { return texelFetch(field, place.yxz + 1, 0); }

// In metres from the eye. `steps` are 256ths of the chunk's cells.
vec3 placed(ivec3 steps) { return vec3(corner + (steps << level)) * step_size + anchor; }
