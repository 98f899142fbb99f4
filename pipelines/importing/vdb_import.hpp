#pragma once

#include "files/input_file.hpp"
#include "importing/import_options.hpp"
#include "importing/world.hpp"
#include "reporting/reporter.hpp"

namespace terrabake {

/// A level set whose voxels can be ours is taken sample for sample. Any other grid goes by way of its surface, which
/// gives true distances in a full band whatever its values, band and transform were.
World import_vdb(const InputFile& file, const ImportOptions& options, Reporter& reporter);

}  // namespace terrabake
