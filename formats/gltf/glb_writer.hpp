#pragma once

#include <cstdint>

#include "container/description.hpp"
#include "files/output_file.hpp"
#include "levels/welding.hpp"

namespace terrabake {

/// Throws if a mesh of this size would not fit a .glb, whose lengths have 32 bits.
void require_glb_fits(std::uint64_t vertices, std::uint64_t triangles);

/// Writes `mesh`, which must have a triangle, as one primitive in metres, with the georeference in the asset's extras.
void write_glb(const WorldMesh& mesh, const Description& description, OutputFile& file);

}  // namespace terrabake
