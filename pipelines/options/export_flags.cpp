#include "options/export_flags.hpp"

#include "options/values.hpp"

namespace terrabake {

void add_export_flags(Flags& flags, ExportOptions& options) {
  using Text = Flags::Text;
  flags.group("Detail");
  flags.option("--lod", "N", "One level; 0, the default, is the finest",
               [&](Text text) { options.lod = to_integer(text, 0, 1000); });
  flags.option("--eye", "X,Y,Z", "Mixed levels, finest near this point",
               [&](Text text) { options.eye = to_point(text); });
  flags.option("--lod-distance", "M", "Level 0 within M metres of the eye, each next to twice as far",
               [&](Text text) { options.lod_distance = to_positive(text); });
  flags.option("--pixel-error", "P", "Or: errors under P pixels at 1080p (default: 4)",
               [&](Text text) { options.pixel_error = to_positive(text); });
}

}  // namespace terrabake
