#include "sources/recognition.hpp"

#include <map>

#include "container/container.hpp"
#include "modules/module.hpp"
#include "rasters/ascii_grid.hpp"
#include "rasters/geotiff.hpp"
#include "rasters/png.hpp"
#include "rasters/raster_module.hpp"
#include "rasters/raw.hpp"
#include "rasters/usgs_dem.hpp"
#include "text/plain_text.hpp"
#include "text/scanning.hpp"

namespace terrabake {
namespace {

constexpr std::size_t kHeadBytes = 4096;

/// The formats that have no signature, and the endings of others, which count only when choosing from a zip.
const std::map<std::string, Format>& extensions() {
  static const std::map<std::string, Format> known{
      {".hgt", Format::kHgt},   {".raw", Format::kRaw},   {".r8", Format::kRaw},     {".r16", Format::kRaw},
      {".r32", Format::kRaw},   {".tif", Format::kOther}, {".tiff", Format::kOther}, {".png", Format::kOther},
      {".exr", Format::kOther}, {".dem", Format::kOther}, {".asc", Format::kOther},  {".img", Format::kOther},
      {".dt0", Format::kOther}, {".dt1", Format::kOther}, {".dt2", Format::kOther},  {".nc", Format::kOther},
      {".bil", Format::kOther}, {".flt", Format::kOther}, {".tbv", Format::kOther}};
  return known;
}

[[noreturn]] void fail_unknown(const SourceFile& source, bool asked_gdal) {
  const std::string head = lower_case(trim(plain_head(source.file(), kHeadBytes)));
  if (head.starts_with("version https://git-lfs")) {
    throw Error("is a Git LFS pointer, not the file itself", "run `git lfs pull`");
  }
  if (head.starts_with("<!doctype html") || head.starts_with("<html")) {
    throw Error("is a web page, not terrain", "the download probably led to a login or an error page");
  }
  if (source.extension() == ".tar" || source.extension() == ".tgz") throw Error("is a tar archive", "unpack it first");
  if (is_source_extension(source.extension())) {
    throw Error("is cut short, damaged or misnamed: it does not start as a " + source.extension() + " file does");
  }
  throw Error(asked_gdal ? "is in no format that terrabake or GDAL reads"
                         : "is in no format that terrabake reads, and GDAL is not installed",
              "docs/importing.md lists the formats; name a file of bare samples .r16, .r32 or .raw");
}

Raster read_through(std::string_view module, const SourceFile& source, const RasterHints& hints,
                    const std::optional<std::string>& grid) {
  std::optional<Raster> raster = module_named<RasterModule>(module).read(source, hints, grid);
  if (!raster) fail_unknown(source, true);
  return std::move(*raster);
}

}  // namespace

Format recognise(const SourceFile& source) {
  if (const std::optional<FileKind> kind = kind_of(source.file())) {
    return kind == FileKind::kVolume ? Format::kVolume : Format::kPack;
  }
  const Bytes bytes = source.file().head(kHeadBytes);
  const std::string_view head = as_text(bytes);
  if (is_tiff(head)) return Format::kTiff;
  if (is_png(head)) return Format::kPng;
  if (head.starts_with("\x76\x2f\x31\x01")) return Format::kExr;
  const std::string text = plain_head(source.file(), kHeadBytes);
  if (is_ascii_grid(text)) return Format::kAsciiGrid;
  if (is_usgs_dem(text)) return Format::kUsgsDem;

  const auto named = extensions().find(source.extension());
  if (named == extensions().end()) return Format::kOther;
  // An ENVI or Esri header beside bare samples says what they are.
  const bool has_header = named->second == Format::kRaw && source.sidecar(source.stem() + ".hdr") && has_module("gdal");
  return has_header ? Format::kOther : named->second;
}

bool is_source_extension(const std::string& extension) { return extensions().contains(extension); }

Raster read_raster(const SourceFile& source, const RasterHints& hints, const std::optional<std::string>& grid) {
  return blaming(source.file().path(), [&] {
    switch (recognise(source)) {
      case Format::kTiff:
        return read_geotiff(source, hints);
      case Format::kPng:
        return read_png(source, hints);
      case Format::kExr:
        return read_through("exr", source, hints, grid);
      case Format::kUsgsDem:
        return read_usgs_dem(plain_text(source.file()), hints);
      case Format::kAsciiGrid:
        return read_ascii_grid(source, hints);
      case Format::kHgt:
        return read_hgt(source, hints);
      case Format::kRaw:
        return read_raw(source, hints);
      default:
        if (!has_module("gdal")) fail_unknown(source, false);
        return read_through("gdal", source, hints, grid);
    }
  });
}

}  // namespace terrabake
