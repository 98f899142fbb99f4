#pragma once

#include <cstdint>

#include "importing/world.hpp"
#include "reporting/reporter.hpp"
#include "volume/volume_file.hpp"

namespace terrabake {

/// Stores the world's extent and the band around it, finishes the file, and returns its size.
std::uint64_t write_volume(const World& world, VolumeWriter& file, Reporter& reporter);

}  // namespace terrabake
