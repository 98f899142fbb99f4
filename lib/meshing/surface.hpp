// What meshing a block yields: its triangles, and all that its parent needs to be made without the voxels.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "meshing/block_mesh.hpp"

namespace terrabake {

/// Samples along each side of a block.
inline constexpr int kBlockSamples = kNodeSize + 1;

/// Which samples of a block are solid: bit Y of the word for column (X, Z).
struct Signs {
  static constexpr std::uint64_t kFullColumn = (std::uint64_t{1} << kBlockSamples) - 1;

  std::array<std::array<std::uint64_t, kBlockSamples>, kBlockSamples> columns;  ///< By Z, then X.

  [[nodiscard]] bool solid(int x, int y, int z) const { return (columns[z][x] >> y & 1U) != 0; }
};

/// The normal of a ghost: a crossing from solid to void. It keeps the signs and the vertices in step at every level,
/// but a loop that has one is not drawn.
inline constexpr Normal kGhostNormal{std::numeric_limits<std::int16_t>::min(), 0};

constexpr bool is_ghost(const Vertex& vertex) { return vertex.normal.u == kGhostNormal.u; }

struct Surface {
  Signs signs;
  std::vector<Vertex> crossings;  ///< One on each edge whose ends differ in sign.
  LatticeBox bounds;              ///< Of the level 0 vertices in the block, ghosts aside.
  float error = 0;                ///< In voxels: how far the level 0 surface strays from this block's.
};

struct MeshedBlock {
  Surface surface;
  BlockMesh mesh;
  std::uint32_t alternates = 0;  ///< Loops that took another triangulation than the default.
};

}  // namespace terrabake
