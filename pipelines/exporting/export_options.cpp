#include "exporting/export_options.hpp"

#include <map>
#include "errors/error.hpp"
#include "text/scanning.hpp"

namespace terrabake {

ExportFormat ExportOptions::format() const {
  static const std::map<std::string, ExportFormat> formats{
      {".glb", ExportFormat::kGlb},     {".vdb", ExportFormat::kVdb}, {".png", ExportFormat::kPng},
      {".r16", ExportFormat::kRaw},     {".raw", ExportFormat::kRaw}, {".tif", ExportFormat::kGeoTiff},
      {".tiff", ExportFormat::kGeoTiff}};
  const auto found = formats.find(lower_case(output.extension().string()));
  if (found == formats.end())
    throw FileError(output, "is not named as a format that can be exported",
                    "end its name with .glb, .vdb, .png, .r16, .raw or .tif");
  const ExportFormat format = found->second;
  const bool is_heightmap = format >= ExportFormat::kPng;
  if (format == ExportFormat::kVdb && (lod || eye))
    throw Error("a .vdb has no levels, so --lod and --eye do not apply");
  if (is_heightmap && eye) throw Error("a heightmap has one level, so --eye does not apply");
  if (!is_heightmap && size) throw Error("--size applies to heightmaps only");
  if (height_range && format != ExportFormat::kPng && format != ExportFormat::kRaw)
    throw Error("--height-range applies to 16-bit heightmaps only");
  if (lod && eye) throw Error("--lod and --eye exclude each other", "--lod gives one level, --eye a mix of them");
  if (lod_distance && pixel_error) throw Error("--lod-distance and --pixel-error exclude each other");
  if (!eye && (lod_distance || pixel_error)) throw Error("--lod-distance and --pixel-error need --eye X,Y,Z");
  return format;
}

Detail ExportOptions::detail() const {
  if (!eye) return OneLevel{lod.value_or(0)};
  runtime::View view{.eye = {eye->x, eye->y, eye->z}, .lod_distance = lod_distance.value_or(0)};
  view.pixel_error = pixel_error.value_or(view.pixel_error);
  return view;
}

}  // namespace terrabake
