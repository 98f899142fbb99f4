#pragma once

#include <cstdint>

#include "container/description.hpp"
#include "files/output_file.hpp"
#include "levels/welding.hpp"
#include "materials/material.hpp"

namespace terrabake {

/// Throws if a mesh of this size would not fit a .glb, whose lengths have 32 bits.
void require_glb_fits(std::uint64_t vertices, std::uint64_t triangles);

/// Writes `mesh`, which must have a triangle, as one primitive in metres, with its materials as vertex colours and the
/// georeference in the asset's extras.
void write_glb(const WorldMesh& mesh, const Description& description, const MaterialLibrary& materials,
               OutputFile& file);

}  // namespace terrabake
