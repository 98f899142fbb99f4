// Joins selected blocks into one ordinary mesh, with strips and second positions resolved.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "meshing/block_mesh.hpp"

namespace terrabake {

struct WorldMesh {
  std::vector<WorldPoint> positions;
  std::vector<Normal> normals;
  std::vector<Paint> paint;
  std::vector<std::uint32_t> indices;
};

/// Where and how a block is drawn.
struct BlockPlacement {
  SamplePoint corner{};
  int level = 0;
  LatticeBox bounds;
  FaceSet strips;
};

class Welder {
 public:
  /// Adds the block's body and the strips that it shows. Vertices that land on one point become one vertex, with the
  /// normal and paint of the first, and the triangles that this flattens are dropped.
  void add(const BlockMesh& block, const BlockPlacement& placement);

  [[nodiscard]] const WorldMesh& mesh() const { return mesh_; }
  [[nodiscard]] WorldMesh finish() && { return std::move(mesh_); }

 private:
  struct PointHash {
    std::size_t operator()(WorldPoint point) const noexcept {
      constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15U;
      return (static_cast<std::uint64_t>(point.x) * kOdd + static_cast<std::uint64_t>(point.y)) * kOdd +
             static_cast<std::uint64_t>(point.z);
    }
  };

  std::uint32_t add_vertex(const Vertex& placed, const BlockPlacement& placement);

  WorldMesh mesh_;
  std::unordered_map<WorldPoint, std::uint32_t, PointHash> shared_;
};

}  // namespace terrabake
