// Tells what a file is: by its content where its format has a signature, and by its name where it has none.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "files/source_file.hpp"
#include "rasters/raster.hpp"

namespace terrabake {

enum class Format : std::uint8_t {
  kVolume,
  kPack,
  kTiff,
  kPng,
  kExr,
  kUsgsDem,
  kAsciiGrid,
  kHgt,
  kRaw,
  kOther,  ///< Perhaps a raster that GDAL knows.
};

Format recognise(const SourceFile& source);

/// Whether a file with this ending, in lower case, is likely to be a source, as opposed to a sidecar or a read-me.
bool is_source_extension(const std::string& extension);

/// Opens a file of any raster format. `grid` picks among several grids or channels in it.
Raster read_raster(const SourceFile& source, const RasterHints& hints, const std::optional<std::string>& grid);

}  // namespace terrabake
