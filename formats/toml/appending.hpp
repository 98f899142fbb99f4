#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace terrabake {

/// Adds `[[name]]` tables to the end of a TOML file, which need not exist, after taking some that were added earlier
/// out again. Each table is its lines, in ASCII and without the heading.
///
/// Every other byte stays as it is, and the new text takes the file's encoding, line ends and spelling of the name. If
/// the result would not read as the old file with just that change, it throws and the file is untouched.
void rewrite_tables(const std::filesystem::path& file, const std::string& name, std::span<const std::string> removed,
                    std::span<const std::string> added);

}  // namespace terrabake
