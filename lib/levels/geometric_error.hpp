#pragma once

#include <cstdint>
#include <span>

#include "levels/coarse_cells.hpp"
#include "levels/finer_surface.hpp"

namespace terrabake {

/// A coarse block's error in voxels: the greatest distance from a child's vertex to the block's triangles, plus that
/// child's own error.
///
/// A vertex with no triangle in the cells around it belongs to a feature that this level has lost, and counts as one
/// cell away; none counts as more. Ground that an open rim has receded from is not counted.
float measure_error(const FinerSurface& finer, const CoarseCells& cells, std::span<const Vertex> vertices,
                    std::span<const std::uint32_t> indices);

}  // namespace terrabake
