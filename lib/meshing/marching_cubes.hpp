// Level 0: modified Marching Cubes with shared vertices.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "meshing/crossings.hpp"
#include "meshing/edge_numbers.hpp"
#include "meshing/surface.hpp"
#include "voxels/voxel_source.hpp"

namespace terrabake {

/// Memory that one thread reuses from block to block. Only the start of each list is ever touched.
struct MeshingScratch {
  struct Lists {
    std::array<Edge, kEdgeRoom> edges;
    std::array<Cell, kCellRoom> cells;
    std::array<std::uint32_t, kCellRoom * kMaxRegularTriangles * 3> indices;
  };

  Voxels voxels;
  EdgeNumbers numbers;
  std::unique_ptr<Lists> lists = std::make_unique_for_overwrite<Lists>();
};

/// Meshes the level 0 block whose lowest sample is `corner`.
std::unique_ptr<MeshedBlock> march_cubes(const VoxelSource& source, SamplePoint corner, MeshingScratch& scratch);

/// The vertex on each edge of one cell.
class CellVertices {
 public:
  CellVertices(const EdgeNumbers& numbers, Cell cell, const EdgeNumbers::Offsets& offsets)
      : numbers_(numbers.of(cell)), offsets_(&offsets) {}

  std::uint32_t operator[](std::uint8_t edge) const { return numbers_[(*offsets_)[edge]]; }

 private:
  const std::uint32_t* numbers_;
  const EdgeNumbers::Offsets* offsets_;
};

/// Whether a loop reaches into the void, and so is left out. `numbers` gives the vertex on each edge of the cell.
template <class Numbers>
bool has_ghost(const CellLoop& loop, const Numbers& numbers, std::span<const Vertex> vertices) {
  return std::any_of(loop.edges.begin(), loop.edges.end(),
                     [&](std::uint8_t edge) { return is_ghost(vertices[numbers[edge]]); });
}

template <class Numbers, class Out>
Out emit_triangles(std::span<const CellTriangle> triangles, const Numbers& numbers, Out out) {
  for (const CellTriangle& triangle : triangles) {
    for (const std::uint8_t edge : triangle) *out++ = numbers[edge];
  }
  return out;
}

}  // namespace terrabake
