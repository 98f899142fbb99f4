// The materials of a volume or a pack: the sections MATL and PICT.
#pragma once

#include "container/container.hpp"
#include "materials/material.hpp"

namespace terrabake {

void write_materials(ContainerWriter& file, const MaterialLibrary& library);

/// With the bytes of all its pictures.
MaterialLibrary read_materials(const ContainerReader& file);

}  // namespace terrabake
