// PNG and JPEG files of colours, as opposed to heights.
#pragma once

#include "files/bytes.hpp"
#include "materials/picture.hpp"

namespace terrabake {

inline constexpr int kMaxPictureSide = 16384;

/// The stored values in 8 bits, with no gamma or colour profile applied, and no transparency.
Picture read_picture(ByteSpan file);

enum class PngColours : std::uint8_t {
  kRgb,  ///< What the scripts that read a picture expect.
  kPaletteIfFew,
};

Bytes encode_png(const Picture& picture, PngColours colours = PngColours::kRgb);

}  // namespace terrabake
