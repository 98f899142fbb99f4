#pragma once

#include <filesystem>
#include <optional>

#include "exporting/export_mesh.hpp"
#include "space/coordinates.hpp"

namespace terrabake {

enum class ExportFormat : std::uint8_t { kGlb, kVdb, kPng, kRaw, kGeoTiff };

inline constexpr int kMaxHeightmapSide = 1 << 17;

/// Each is the flag of the same name.
struct ExportOptions {
  std::filesystem::path output;
  std::optional<int> lod;
  std::optional<MetrePoint> eye;
  std::optional<double> lod_distance;
  std::optional<double> pixel_error;
  std::optional<std::array<int, 2>> size;
  std::optional<std::array<double, 2>> height_range;

  /// By the output's name. Throws if there is none of that name, or if the options do not fit it or each other.
  [[nodiscard]] ExportFormat format() const;
  [[nodiscard]] Detail detail() const;
};

}  // namespace terrabake
