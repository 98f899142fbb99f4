#include "pictures/map_picture.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "errors/error.hpp"
#include "pictures/picture_file.hpp"
#include "rasters/geotiff.hpp"
#include "rasters/geotiff_keys.hpp"
#include "rasters/sidecars.hpp"
#include "rasters/tiff_handle.hpp"

namespace terrabake {
namespace {

Picture decode_tiff(const TiffHandle& tiff, std::uint64_t file_bytes) {
  std::array<char, 1024> cause{};
  if (TIFFRGBAImageOK(tiff.get(), cause.data()) == 0 ||
      tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_UINT)
    throw Error("is a TIFF of measurements, not of colours", "convert it to 8-bit RGB");
  Picture picture = blank_picture(tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                                  tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH), file_bytes);
  if (TIFFIsTiled(tiff.get()) != 0 && TIFFTileSize64(tiff.get()) > kMaxPiecePosts)
    throw Error("has tiles of over 512 MB");
  std::vector<std::uint32_t> words(picture.pixels.size());
  if (TIFFReadRGBAImageOriented(tiff.get(), picture.width, picture.height, words.data(), ORIENTATION_TOPLEFT,
                                /*stop=*/1) == 0)
    tiff.fail("is cut short or damaged");
  picture.opacity.resize(words.size());
  for (std::size_t i = 0; i < words.size(); ++i) {
    // libtiff has multiplied the colours by it.
    const std::uint32_t alpha = picture.opacity[i] = static_cast<std::uint8_t>(words[i] >> 24U);
    for (unsigned channel = 0; channel < 3; ++channel)
      picture.pixels[i][channel] =
          static_cast<std::uint8_t>(std::min((words[i] >> 8 * channel & 255U) * 255 / std::max(alpha, 1U), 255U));
  }
  return picture;
}

}  // namespace

MapPicture read_map_picture(const SourceFile& source) {
  const InputFile& file = source.file();
  Raster raster;
  Picture picture;
  if (is_tiff(as_text(file.read(0, std::min<std::uint64_t>(file.size(), 4))))) {
    const TiffHandle tiff(file);
    raster.info = read_geotiff_info(tiff, raster.warnings);
    picture = decode_tiff(tiff, file.size());
  } else {
    if (file.size() > std::uint64_t{1} << 31U) throw Error("is over 2 GB, which no picture within the limit is");
    picture = read_picture(file.read(0, file.size()));
  }
  read_sidecars(source, {}, raster);
  for (const double none : raster.info.values.no_data) {
    picture.opacity.resize(picture.pixels.size(), 255);
    for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
      if (std::count(picture.pixels[i].begin(), picture.pixels[i].end(), none) == 3) picture.opacity[i] = 0;
    }
  }
  return {std::move(picture), std::move(raster.info), std::move(raster.warnings)};
}

}  // namespace terrabake
