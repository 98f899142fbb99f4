// Words and numbers in text files, whatever the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace terrabake {

/// NUL and Ctrl-Z count too: old files are padded with them.
constexpr bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\0' || c == '\x1a'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// Takes the next run of characters that are not blank off the front of `text`. Empty at the end.
std::string_view take_word(std::string_view& text);

/// The number that all of `text` is, blanks aside. Takes a plus sign, Fortran's D for an exponent, NaN and infinity.
std::optional<double> parse_number(std::string_view text);

/// Reads the numbers of one file, which may have decimal points or decimal commas, but not both.
class DecimalReader {
 public:
  /// Throws if `word` is no number, or breaks with those before it.
  double read(std::string_view word);

  [[nodiscard]] bool has_commas() const { return commas_; }

 private:
  bool points_ = false;
  bool commas_ = false;
};

/// A piece of a file, made short and printable, in quotes, for a message.
std::string excerpt(std::string_view text);

}  // namespace terrabake
