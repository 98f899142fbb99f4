#pragma once

#include <span>
#include <string>
#include <string_view>

namespace terrabake {

/// "did you mean 'radius'?", for the name that `word` is most likely a slip for; empty if none is near.
std::string nearest_spelling(std::string_view word, std::span<const std::string> names);

/// "a, b, c"
std::string listed(std::span<const std::string> names);

}  // namespace terrabake
