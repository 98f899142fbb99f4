#pragma once

#include <cstdint>
#include <variant>

#include "files/output_file.hpp"
#include "pack/pack_file.hpp"
#include "reporting/reporter.hpp"

namespace terrabake {

struct OneLevel {
  int level = 0;
};

/// See `detail_by_distance`.
struct ByDistance {
  MetrePoint eye;
  double metres;
};

/// On a screen 1080 pixels high with a field of view of 60 degrees.
struct ByPixelError {
  MetrePoint eye;
  double pixels;
};

using Detail = std::variant<OneLevel, ByDistance, ByPixelError>;

struct ExportResult {
  std::vector<std::uint64_t> blocks_by_level;
  std::uint64_t vertices = 0;
  std::uint64_t triangles = 0;
};

/// Writes the pack at that detail as one welded mesh in a .glb, and finishes the file.
ExportResult export_mesh(const PackFile& pack, const Detail& detail, OutputFile& file, Reporter& reporter);

}  // namespace terrabake
