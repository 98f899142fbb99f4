#include "viewer/drawing/renderer.hpp"

#include "files/input_file.hpp"
#include "text/plain_text.hpp"

namespace terrabake {
namespace {

ShaderProgram ground_program(std::string_view surface) {
  return {{shader_text("place")},
          {shader_text("air"), shader_text("noise"), shader_text("triplanar"), shader_text("shadows"),
           shader_text("ground"), surface}};
}

ShaderProgram users_program(const Path& file) {
  std::string text = read_small_text(InputFile(file));
  if (text.starts_with("#version")) text.insert(0, "// ");
  return blaming(file, [&] { return ground_program(text); });
}

/// Depth runs from 1 at `near` to 0 at infinity, which spends a float's precision evenly.
glm::dmat4 projection(double fov, glm::ivec2 size, double near) {
  const double zoom = 1 / std::tan(glm::radians(fov) / 2);
  return {{zoom * size.y / size.x, 0, 0, 0}, {0, zoom, 0, 0}, {0, 0, 0, -1}, {0, 0, near, 0}};
}

/// Without this extension, depth is squeezed into the upper half of its range, and is only as precise as usual.
void set_depth_range(GLenum range) {
  static const bool can = epoxy_gl_version() >= 45 || epoxy_has_gl_extension("GL_ARB_clip_control");
  if (can) glClipControl(GL_LOWER_LEFT, range);
}

glm::dvec3 toward_sun(const Look& look) { return direction_of(glm::radians(look.sun[0]), glm::radians(look.sun[1])); }

void use_with_air(const ShaderProgram& program, const runtime::Pack& pack, const Camera& camera, const Look& look) {
  program.use();
  program.set("show", static_cast<int>(look.show));
  program.set("sun", toward_sun(look));
  program.set("haze_distance", look.haze.value_or(default_haze(pack)));
  program.set("has_water", look.water.has_value());
  program.set("water_height", look.water.value_or(0) - camera.eye.y);
  program.set("voxel_size", pack.voxel_size());
  constexpr double kNoisePeriod = 1024;  // In voxels, as in shaders/noise.glsl.
  program.set("eye_in_noise", glm::mod(camera.eye / pack.voxel_size(), kNoisePeriod));
}

}  // namespace

double default_haze(const runtime::Pack& pack) { return 2.5 * diagonal_of(pack.bounds()) + pack.voxel_size(); }

Renderer::Renderer(const std::optional<Path>& shader)
    : ground_(shader ? users_program(*shader)
                     : ground_program("Surface surface(Ground ground) { return painted(ground); }")),
      sky_({shader_text("screen")}, {shader_text("air"), shader_text("noise"), shader_text("sky")}) {}

DrawCounts Renderer::draw(const Scene& scene, const Camera& camera, const Look& look, const Canvas& canvas) {
  const runtime::Pack& pack = scene.pack();
  const bool has_shadows = look.shadows && look.show == Show::kShaded;
  glEnable(GL_DEPTH_TEST);
  if (has_shadows) shadows_.draw(scene, camera, toward_sun(look));

  const double gap =
      glm::distance(camera.eye, glm::clamp(camera.eye, as_vector(pack.bounds().min), as_vector(pack.bounds().max)));
  const glm::dmat4 lens = projection(look.fov, canvas.size(), std::max(pack.voxel_size() / 64, gap / 64));
  const glm::dmat4 to_clip = lens * glm::dmat4(glm::transpose(camera.axes()));
  canvas.draw_here();
  set_depth_range(GL_ZERO_TO_ONE);
  glClearDepth(0);
  glDepthFunc(GL_GEQUAL);
  glClear(GL_DEPTH_BUFFER_BIT);

  use_with_air(ground_, pack, camera, look);
  scene.materials().bind(ground_, camera.eye);
  shadows_.bind(ground_);
  ground_.set("eye", camera.eye);
  ground_.set("has_shadows", has_shadows);
  ground_.set("sharpness", look.sharpness);
  ground_.set("has_far_textures", look.far_textures);
  ground_.set("is_line", false);
  (look.show == Show::kCracks ? glDisable : glEnable)(GL_CULL_FACE);
  const DrawCounts counts = scene.draw(ground_, camera.eye, to_clip, look.strips);
  if (look.show == Show::kWireframe) {
    ground_.set("is_line", true);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    // The lines lie a little in front of their triangles.
    glm::dmat4 in_front = to_clip;
    in_front[3][2] *= 1.002;
    scene.draw(ground_, camera.eye, in_front, look.strips);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  }

  use_with_air(sky_, pack, camera, look);
  sky_.set("from_screen",
           glm::dmat4(camera.axes() * glm::dmat3({1 / lens[0][0], 0, 0}, {0, 1 / lens[1][1], 0}, {0, 0, -1})));
  glBindVertexArray(no_vertices_.name());
  glDrawArrays(GL_TRIANGLES, 0, 3);
  set_depth_range(GL_NEGATIVE_ONE_TO_ONE);
  require_gl_success();
  return counts;
}

}  // namespace terrabake
