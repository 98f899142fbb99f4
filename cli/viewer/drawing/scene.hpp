#pragma once

#include "commands/view.hpp"
#include "pictures/camera.hpp"
#include "viewer/drawing/material_table.hpp"
#include "viewer/drawing/runtime_vectors.hpp"
#include "viewer/streaming/streamer.hpp"

namespace terrabake {

struct DrawCounts {
  std::uint64_t blocks = 0;
  std::uint64_t triangles = 0;
};

/// An open pack, with all of it that is in OpenGL's memory.
class Scene {
 public:
  Scene(runtime::Pack pack, const ViewOptions& options, const Look& look, Reporter& reporter);

  [[nodiscard]] const runtime::Pack& pack() const { return pack_; }
  [[nodiscard]] const MaterialTable& materials() const { return materials_; }
  [[nodiscard]] Streamer& streamer() { return streamer_; }
  [[nodiscard]] const Streamer& streamer() const { return streamer_; }

  /// Nothing either if a block on the way is damaged, which streaming reports.
  [[nodiscard]] std::optional<runtime::Hit> ground_along(glm::dvec3 from, glm::dvec3 direction) const;

  /// Lets `seconds` pass for streaming and morphing, on a screen so many pixels high.
  void update(const Camera& camera, const Look& look, int height, double seconds);
  /// Until every block that the view wants is there.
  void settle(const Camera& camera, const Look& look, int height);

  /// Draws the blocks in view, nearest first, with a program in use that has shaders/place.glsl. `to_clip` takes metres
  /// from the eye.
  DrawCounts draw(const ShaderProgram& program, glm::dvec3 eye, const glm::dmat4& to_clip, bool with_strips) const;

 private:
  runtime::Pack pack_;
  MaterialTable materials_;
  Streamer streamer_;
};

/// Where the flags put the camera, or else with the whole world in view.
Camera first_camera(const runtime::Pack& pack, const ViewOptions& options);

}  // namespace terrabake
