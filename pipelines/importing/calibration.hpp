// Settles what a raster's numbers mean, from the file, the user's flags, or an assumption that is said aloud.
#pragma once

#include <filesystem>
#include <optional>

#include "importing/import_options.hpp"
#include "reporting/reporter.hpp"

namespace terrabake {

/// Heights in metres, at known places.
struct Sheet {
  std::filesystem::path path;
  HeightFieldPtr heights;
  PostPlacement placement;  ///< In the unit of `crs`, or in metres if there is none.
  std::optional<Crs> crs;
  std::uint64_t posts = 0;  ///< In its files, which for scattered tiles is less than in `heights`.
  bool is_placed = true;    ///< False for a picture, whose placement is only a spacing.
};

Sheet calibrate(const Raster& raster, const std::filesystem::path& path, const HeightmapOptions& options,
                Reporter& reporter);

}  // namespace terrabake
