#include "meshing/edge_numbers.hpp"

namespace terrabake {

const EdgeNumbers::Offsets& EdgeNumbers::offsets() {
  static const Offsets table = [] {
    const CellShape cube = regular_cell();
    Offsets found{};
    for (std::size_t edge = 0; edge < found.size(); ++edge) {
      const auto [low, high] = regular_table().edges[edge];
      const CornerPoint from = cube.corners[low].position;
      const CornerPoint along = cube.corners[high].position - from;
      found[edge] = static_cast<std::uint16_t>(slot(from.x, from.y, from.z) + along.y + 2 * along.z);
    }
    return found;
  }();
  return table;
}

}  // namespace terrabake
