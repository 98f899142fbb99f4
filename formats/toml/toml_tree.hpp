// A thin layer over toml++, which takes long to compile and so is included in one file only.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace terrabake {

struct TomlValue {
  enum class Kind : std::uint8_t { kText, kNumber, kTruth, kList, kTable };

  Kind kind = Kind::kTable;
  std::uint32_t line = 1;
  std::string key;               ///< In the table that holds it.
  std::string text;              ///< Of a text, a number or a truth, as a flag would be given it.
  std::vector<TomlValue> items;  ///< Of a list or a table, in the file's order.
};

/// Takes UTF-8. An error starts with "line N: ".
TomlValue parse_toml(std::string_view text);

/// `text` in quotes, as TOML spells it.
std::string toml_string(std::string_view text);

/// The same with escapes for all but ASCII, so that it fits a file of any encoding.
std::string ascii_toml_string(std::string_view text);

}  // namespace terrabake
