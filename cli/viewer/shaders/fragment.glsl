// What both fragment shaders of the ground start from.
in vec3 at_position;
in vec3 at_normal;
in vec4 at_paint;
in float at_occlusion;
flat in uvec4 at_materials;
out vec4 pixel;

uniform vec3 eye;

struct Ground {
  vec3 position;  // In metres from the eye.
  vec3 world;     // The same from the world's origin, and so less precise.
  vec3 normal;
  uvec4 materials;
  vec4 shares;  // Of those; they add up to 1.
  float blend;
  float occlusion;  // From 0 to 1, if it was baked.
  vec3 per_x;  // How the position changes from one pixel to the next.
  vec3 per_y;
};

Ground ground_here() {
  vec4 paint = clamp(at_paint, 0.0, 1.0);
  vec4 shares = vec4(paint.xyz, max(1.0 - paint.x - paint.y - paint.z, 0.0));
  return Ground(at_position, at_position + eye, normalize(at_normal + vec3(0, 1e-6, 0)), at_materials,
                shares / dot(shares, vec4(1)), paint.w, clamp(at_occlusion, 0.0, 1.0), dFdx(at_position), dFdy(at_position));
}
