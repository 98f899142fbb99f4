#include "meshing/marching_cubes.hpp"

#include "meshing/vertex_placement.hpp"

namespace terrabake {
namespace {

/// The default triangulation of one case, flattened to offsets into `EdgeNumbers`.
struct FlatCase {
  std::array<std::uint16_t, std::size_t{kMaxRegularTriangles} * 3> offsets;
  std::uint16_t count;
};

const std::array<FlatCase, 256>& flat_cases() {
  static const std::array<FlatCase, 256> table = [] {
    std::array<FlatCase, 256> cases{};
    for (std::size_t number = 0; number < cases.size(); ++number) {
      std::uint16_t* out = cases[number].offsets.data();
      for (const CellLoop& loop : regular_table().cases[number]) {
        out = emit_triangles(loop.triangulation(0), EdgeNumbers::offsets(), out);
      }
      cases[number].count = static_cast<std::uint16_t>(out - cases[number].offsets.data());
    }
    return cases;
  }();
  return table;
}

/// Writes four triangles for every cell and keeps those that it has, which is faster than a branch on their number.
std::uint32_t* triangulate(std::span<const Cell> cells, const EdgeNumbers& numbers, std::uint32_t* out) {
  constexpr std::size_t kUsual = 12;
  const std::array<FlatCase, 256>& cases = flat_cases();
  for (const Cell cell : cells) {
    const FlatCase& flat = cases[cell.case_number];
    const std::uint32_t* const vertices = numbers.of(cell);
    for (std::size_t i = 0; i < kUsual; ++i) out[i] = vertices[flat.offsets[i]];
    for (std::size_t i = kUsual; i < flat.count; ++i) out[i] = vertices[flat.offsets[i]];
    out += flat.count;
  }
  return out;
}

std::uint32_t* triangulate_near_void(std::span<const Cell> cells, const EdgeNumbers& numbers,
                                     std::span<const Vertex> vertices, std::uint32_t* out) {
  const CellTable& table = regular_table();
  const EdgeNumbers::Offsets& offsets = EdgeNumbers::offsets();
  for (const Cell cell : cells) {
    const CellVertices on_edges(numbers, cell, offsets);
    for (const CellLoop& loop : table.cases[cell.case_number]) {
      if (!has_ghost(loop, on_edges, vertices)) out = emit_triangles(loop.triangulation(0), on_edges, out);
    }
  }
  return out;
}

}  // namespace

std::unique_ptr<MeshedBlock> march_cubes(const VoxelSource& source, SamplePoint corner, MeshingScratch& scratch) {
  auto block = std::make_unique_for_overwrite<MeshedBlock>();
  Surface& surface = block->surface;
  scratch.voxels.reset(SampleBox{corner, corner + SamplePoint::all(kNodeSize)}.grown(1));
  source.read(scratch.voxels);
  read_signs(scratch.voxels, surface.signs);

  const std::span<const Edge> edges = list_edges(surface.signs, scratch.lists->edges);
  if (edges.empty()) return block;
  const bool ghosts = place_vertices(scratch.voxels, edges, surface);
  for (std::uint32_t number = 0; number < edges.size(); ++number) scratch.numbers.set(edges[number], number);

  const std::span<const Cell> cells = list_cells(surface.signs, scratch.lists->cells);
  std::uint32_t* const begin = scratch.lists->indices.data();
  std::uint32_t* const end = ghosts ? triangulate_near_void(cells, scratch.numbers, surface.crossings, begin)
                                    : triangulate(cells, scratch.numbers, begin);
  BlockMesh& mesh = block->mesh;
  mesh.indices.assign(begin, end);
  mesh.part_ends.fill(static_cast<std::uint32_t>(mesh.indices.size()));
  adopt_vertices(mesh, surface.crossings);
  return block;
}

}  // namespace terrabake
