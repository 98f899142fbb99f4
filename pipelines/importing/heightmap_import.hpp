#pragma once

#include <span>

#include "files/source_file.hpp"
#include "importing/import_options.hpp"
#include "importing/world.hpp"
#include "reporting/reporter.hpp"

namespace terrabake {

/// One heightmap, or a mosaic of several, as a world.
World import_heightmaps(std::span<const SourceFile> sources, const ImportOptions& options, Reporter& reporter);

}  // namespace terrabake
