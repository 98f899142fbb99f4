#include "cells/regular_cell.hpp"

namespace terrabake {

CellShape regular_cell() {
  CellShape cube;
  for (int corner = 0; corner < 8; ++corner) {
    cube.corners.push_back({{corner >> 1 & 1, corner & 1, corner >> 2 & 1}, corner});
  }
  cube.faces = {{0, 4, 5, 1}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 5, 7, 3}, {0, 1, 3, 2}, {4, 6, 7, 5}};
  return cube;
}

const CellTable& regular_table() {
  constexpr std::size_t kHeptagonTriangulations = 42;  // The longest loop has seven vertices.
  static const CellTable table = generate_cell_table(regular_cell(), kHeptagonTriangulations);
  return table;
}

}  // namespace terrabake
