// Numbers as people like to read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace terrabake {

/// 2,360,114
std::string count_text(std::uint64_t count);
/// "1 block", "2,048 blocks"
std::string count_text(std::uint64_t count, std::string_view noun);
/// 9.4 MB, in powers of a thousand
std::string bytes_text(std::uint64_t bytes);
/// "0.12 s", "3 min 20 s"
std::string duration_text(double seconds);

}  // namespace terrabake
