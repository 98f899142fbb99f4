// The cube of Marching Cubes. Y is the lowest bit of a corner's number, so that a case number is two bits from each of
// four columns of samples.
//
//      1 ----- 3        Y
//     /|      /|        |
//    5 ----- 7 |        o -- X
//    | 0 ----|-2       /
//    |/      |/       Z
//    4 ----- 6
#pragma once

#include "cells/cell_table.hpp"

namespace terrabake {

inline constexpr int kRegularEdges = 12;
inline constexpr int kMaxRegularTriangles = 5;

CellShape regular_cell();

/// All 256 cases, with every triangulation of each loop.
const CellTable& regular_table();

}  // namespace terrabake
