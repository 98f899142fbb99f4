// The fragment shader of the ground: lights its surface, or shows how it is made.
in vec3 at_position;
in vec3 at_normal;
in vec4 at_paint;
flat in uvec4 at_materials;
out vec4 pixel;

uniform vec3 eye;
uniform int level;
uniform bool is_strip;
uniform bool is_line;

Surface surface(Ground ground);

vec3 lit(Ground ground) {
  Surface look = surface(ground);
  vec3 normal = normalize(look.normal);
  vec3 ray = normalize(ground.position);
  float shine = sun_seen(ground.position, ground.normal) * smoothstep(-0.05, 0.12, dot(ground.normal, sun));
  float open = sky_seen(ground.position, ground.normal);
  vec3 direct = sunlight() * shine * max(dot(normal, sun), 0.0);
  vec3 from_sky = vec3(0.36, 0.48, 0.7) * daylight() * (0.55 + 0.45 * normal.y);
  vec3 from_ground = sunlight() * vec3(0.13, 0.12, 0.09) * (0.3 + sun.y) * (0.6 - 0.4 * normal.y);
  // A lamp at the eye takes over where the sky is shut out, so that caves can be judged too.
  float away = length(ground.position) / (24.0 * voxel_size);
  vec3 lamp = vec3(1.0, 0.84, 0.62) * max(dot(normal, normalize(vec3(0, 0.35, 0) - ray)), 0.0) / (1.0 + away * away);
  vec3 light = direct + (from_sky + from_ground) * mix(0.07, 1.0, open) + lamp * pow(1.0 - open, 4.0);
  vec3 glint = direct * look.specular * 2.0 * pow(max(dot(normal, normalize(sun - ray)), 0.0), 40.0);
  return seen(look.colour * light + glint, ray, length(ground.position), shine);
}

// Neighbouring numbers get colours far apart.
vec3 colour_of(int number) { return 0.6 + 0.36 * cos(2.4 * float(number) + vec3(0, 2.1, 4.2)); }

vec3 explained(Ground ground) {
  float shade = 0.62 + 0.38 * dot(ground.normal, sun);
  if (show == NORMALS) return ground.normal * 0.5 + 0.5;
  if (show == LEVELS) return colour_of(level) * shade;
  if (show == STRIPS) return is_strip ? vec3(1, 0.45, 0) : vec3(0.75 - 0.12 * float(level % 2)) * shade;
  if (show == MATERIALS) {
    vec3 colour = vec3(0);
    for (int i = 0; i < 4; ++i) colour += colour_of(int(ground.materials[i])) * ground.shares[i];
    return colour * shade * (1.0 - 0.4 * ground.blend);
  }
  return is_line ? colour_of(level) * 0.35 : vec3(0.9 * shade);
}

void main() {
  vec4 paint = clamp(at_paint, 0.0, 1.0);
  vec4 shares = vec4(paint.xyz, max(1.0 - paint.x - paint.y - paint.z, 0.0));
  Ground ground = Ground(at_position, at_position + eye, normalize(at_normal + vec3(0, 1e-6, 0)), at_materials,
                         shares / dot(shares, vec4(1)), paint.w, dFdx(at_position), dFdy(at_position));
  if (show == SHADED) {
    pixel = on_screen(lit(ground));
  } else {
    pixel = gl_FrontFacing ? vec4(explained(ground), 1) : MARKER;
  }
}
