#include "meshing/edge_numbers.hpp"

#include <algorithm>

namespace terrabake {

const std::array<Edge, kRegularEdges>& cube_edges() {
  static const std::array<Edge, kRegularEdges> table = [] {
    const CellShape cube = regular_cell();
    const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
    std::array<Edge, kRegularEdges> edges{};
    std::transform(regular_table().edges.begin(), regular_table().edges.end(), edges.begin(), [&](CellEdge ends) {
      const CornerPoint from = cube.corners[ends[0]].position;
      const CornerPoint along = cube.corners[ends[1]].position - from;
      return Edge{byte(from.y), byte(from.x), byte(from.z), byte(along.y + 2 * along.z)};
    });
    return edges;
  }();
  return table;
}

const EdgeNumbers::Offsets& EdgeNumbers::offsets() {
  static const Offsets table = [] {
    Offsets found{};
    std::transform(cube_edges().begin(), cube_edges().end(), found.begin(),
                   [](Edge edge) { return static_cast<std::uint16_t>(slot(edge.x, edge.y, edge.z) + edge.axis); });
    return found;
  }();
  return table;
}

}  // namespace terrabake
