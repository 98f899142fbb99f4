#include "levels/geometric_error.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/triangle_distance.hpp"

namespace terrabake {
namespace {

/// Distances from finer vertices to a coarse block's triangles, squared and in cells.
class Ruler {
 public:
  Ruler(const CoarseCells& cells, std::span<const Vertex> vertices, std::span<const std::uint32_t> indices, int level)
      : cells_(&cells),
        vertices_(vertices),
        indices_(indices),
        shift_(kLatticeBits + level),
        scale_(1 / static_cast<float>(cell_steps(level))) {}

  /// The squared distance from `point` to the mesh, or 0 once it is known to be no more than `enough`.
  [[nodiscard]] float measure(LatticePoint point, float enough) const {
    const int x = std::min(point.x >> shift_, kNodeSize - 1);
    const int y = std::min(point.y >> shift_, kNodeSize - 1);
    const int z = std::min(point.z >> shift_, kNodeSize - 1);
    float least = 1;
    // The point's own cell, then those above and below, nearly always settle it.
    for (const int dz : {0, -1, 1}) {
      for (const int dx : {0, -1, 1}) {
        for (const int dy : {0, -1, 1}) {
          if (settles(cells_->at(x + dx, y + dy, z + dz), point, enough, least)) return 0;
        }
      }
    }
    return least;
  }

 private:
  [[nodiscard]] glm::vec3 corner(std::uint32_t index, LatticePoint from) const {
    const LatticePoint offset = vertices_[indices_[index]].position - from;
    return glm::vec3(offset.x, offset.y, offset.z) * scale_;
  }

  bool settles(const CoarseCell& cell, LatticePoint point, float enough, float& least) const {
    for (std::uint32_t i = cell.first_index; i < cell.first_index + cell.index_count; i += 3) {
      const glm::vec3 a = corner(i, point);
      const glm::vec3 b = corner(i + 1, point);
      const glm::vec3 c = corner(i + 2, point);
      least = std::min(least, squared_distance_to_triangle(a, b, c));
      if (least <= enough) return true;
    }
    return false;
  }

  const CoarseCells* cells_;
  std::span<const Vertex> vertices_;
  std::span<const std::uint32_t> indices_;
  int shift_;
  float scale_;
};

}  // namespace

float measure_error(const FinerSurface& finer, const CoarseCells& cells, std::span<const Vertex> vertices,
                    std::span<const std::uint32_t> indices) {
  const Ruler ruler(cells, vertices, indices, finer.level());
  const auto cell_voxels = static_cast<float>(1 << finer.level());
  float worst = finer.error();
  for (const Vertex& vertex : finer.crossings()) {
    if (is_hidden(vertex)) continue;
    const float inherited = finer.error_at(vertex.position);
    // With room for rounding, so that the order of the vertices cannot reach the result.
    const float room = std::max(0.9999F * worst - inherited, 0.F) / cell_voxels;
    const float squared = ruler.measure(vertex.position, room * room);
    if (squared > 0) worst = std::max(worst, inherited + std::sqrt(squared) * cell_voxels);
  }
  return worst;
}

}  // namespace terrabake
