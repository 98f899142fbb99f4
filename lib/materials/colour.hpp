#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>

namespace terrabake {

/// Red, green and blue in sRGB, as people write them.
using Colour = std::array<std::uint8_t, 3>;

/// In proportion to light, from 0 to 1, which is how colours mix.
glm::vec3 to_linear(Colour colour);
/// The nearest colour.
Colour to_srgb(glm::vec3 linear);

}  // namespace terrabake
