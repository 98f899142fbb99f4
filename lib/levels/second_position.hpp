#pragma once

#include "meshing/block_mesh.hpp"

namespace terrabake {

/// Where a vertex that is not pinned is drawn when its block shows `strips`.
///
/// To make room for a strip, vertices within a cell of its face move inward by up to a quarter of a cell, along their
/// tangent planes. The move fades to nothing toward any face that shows no strip, so that the neighbour there still
/// matches. The result stays within `bounds`, the block's own.
LatticePoint second_position(const Vertex& vertex, int level, FaceSet strips, const LatticeBox& bounds);

}  // namespace terrabake
