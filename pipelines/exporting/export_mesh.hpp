#pragma once

#include <cstdint>
#include <variant>

#include "files/output_file.hpp"
#include "reporting/reporter.hpp"
#include "runtime/terrabake/runtime.hpp"

namespace terrabake {

struct OneLevel {
  int level = 0;
};

using Detail = std::variant<OneLevel, runtime::View>;

struct ExportResult {
  std::vector<std::uint64_t> blocks_by_level;
  std::uint64_t vertices = 0;
  std::uint64_t triangles = 0;
};

/// Writes the pack at that detail as one welded mesh in a .glb, and finishes the file.
ExportResult export_mesh(const runtime::Pack& opened, const Detail& detail, OutputFile& file, Reporter& reporter);

}  // namespace terrabake
