// What lies behind the installed header.
#pragma once

#include <glm/glm.hpp>

#include "pack/pack_file.hpp"
#include "runtime/terrabake/runtime.hpp"

namespace terrabake::runtime {

struct __attribute__((visibility("hidden"))) Pack::Content {
  explicit Content(const std::filesystem::path& path);

  PackFile file;
  BlockTree tree;
  std::vector<Block> blocks;
  std::vector<BlockId> roots;
};

inline Point to_array(MetrePoint point) { return {point.x, point.y, point.z}; }
inline MetrePoint to_metres(const Point& point) { return {point[0], point[1], point[2]}; }
inline glm::dvec3 to_vector(const Point& point) { return {point[0], point[1], point[2]}; }

inline glm::dvec3 unit_vector(Normal normal) {
  const Direction direction = normal.direction();
  return glm::normalize(glm::dvec3(direction.x, direction.y, direction.z));
}

/// Of length 1; up if `vector` has none.
inline std::array<float, 3> unit_array(glm::dvec3 vector) {
  const glm::vec3 unit = vector == glm::dvec3(0) ? glm::dvec3(0, 1, 0) : glm::normalize(vector);
  return {unit.x, unit.y, unit.z};
}

/// Slots 0 to 5 of `Draw::openness` are for the fine sides of strips; the next six for the faces of the parent.
inline constexpr int kFirstParentSlot = kFaceCount;
inline constexpr int kInsideSlot = 2 * kFaceCount;

}  // namespace terrabake::runtime
