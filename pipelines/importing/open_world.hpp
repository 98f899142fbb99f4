#pragma once

#include <filesystem>
#include <span>

#include "files/input_file.hpp"
#include "importing/import_options.hpp"
#include "importing/world.hpp"
#include "reporting/reporter.hpp"

namespace terrabake {

World open_volume(const InputFile& file);

/// The world in some source files, whatever their format. Voxels are made only as they are read.
World open_world(std::span<const std::filesystem::path> paths, const ImportOptions& options, Reporter& reporter);

}  // namespace terrabake
