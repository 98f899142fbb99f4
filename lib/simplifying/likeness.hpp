// What simplifying may do to materials, blends and occlusion.
#pragma once

#include <array>
#include <cmath>
#include <glm/glm.hpp>

#include <algorithm>
#include "meshing/block_mesh.hpp"

namespace terrabake {

/// Whether a vertex that is left out still looks like itself, where some `corners` are mixed by `shares` in its place.
/// One that is `on_border` has a neighbour of another material, and is already half mixed with it.
inline bool looks_alike(const Vertex& vertex, bool on_border, const std::array<const Vertex*, 3>& corners,
                        glm::vec3 shares) {
  constexpr float kLeastShare = 0.7F;
  constexpr float kLeastShareOnBorder = 0.25F;
  constexpr float kMostChange = 40;
  float own = 0;
  glm::vec2 change(-vertex.paint.blend, -vertex.occlusion);
  for (int i = 0; i < 3; ++i) {
    own += corners[i]->paint.material == vertex.paint.material ? shares[i] : 0;
    change += glm::vec2(corners[i]->paint.blend, corners[i]->occlusion) * shares[i];
  }
  return own >= (on_border ? kLeastShareOnBorder : kLeastShare) &&
         std::max(std::abs(change.x), std::abs(change.y)) <= kMostChange;
}

}  // namespace terrabake
