#include "exporting/export_options.hpp"

#include "errors/error.hpp"
#include "text/scanning.hpp"

namespace terrabake {

ExportFormat ExportOptions::format() const {
  const std::string extension = lower_case(output.extension().string());
  if (extension == ".vdb") {
    if (lod || eye || lod_distance || pixel_error) throw Error("a .vdb has no levels, so --lod and --eye do not apply");
    return ExportFormat::kVdb;
  }
  if (extension != ".glb")
    throw FileError(output, "is not named as a format that can be exported", "end its name with .glb or .vdb");
  if (lod && eye) throw Error("--lod and --eye exclude each other", "--lod gives one level, --eye a mix of them");
  if (lod_distance && pixel_error) throw Error("--lod-distance and --pixel-error exclude each other");
  if (!eye && (lod_distance || pixel_error)) throw Error("--lod-distance and --pixel-error need --eye X,Y,Z");
  return ExportFormat::kGlb;
}

Detail ExportOptions::detail() const {
  if (!eye) return OneLevel{lod.value_or(0)};
  runtime::View view{.eye = {eye->x, eye->y, eye->z}, .lod_distance = lod_distance.value_or(0)};
  view.pixel_error = pixel_error.value_or(view.pixel_error);
  return view;
}

}  // namespace terrabake
