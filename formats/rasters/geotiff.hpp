#pragma once

#include <string_view>

#include "files/source_file.hpp"
#include "rasters/raster.hpp"

namespace terrabake {

bool is_tiff(std::string_view head);

/// The first band of the full-size image, less what its mask or alpha channel hides. Overviews are passed over.
Raster read_geotiff(const SourceFile& source, const RasterHints& hints);

}  // namespace terrabake
