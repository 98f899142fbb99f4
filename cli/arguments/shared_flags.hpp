// Flags that several commands take.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "arguments/command_line.hpp"
#include "baking/bake.hpp"
#include "importing/import_options.hpp"

namespace terrabake {

using Path = std::filesystem::path;

void add_input(Flags& flags, const std::string& name, const std::string& help, Path& input);
void add_sources(Flags& flags, std::vector<Path>& sources);
void add_output(Flags& flags, const std::string& help, Path& output);
void add_import_flags(Flags& flags, ImportOptions& options);
void add_bake_flags(Flags& flags, BakeOptions& options);

/// Throws if writing a file of the type `extension` to `output` is surely a slip: it is one of the inputs, or is named
/// like a file of another type.
void require_fit_output(const Path& output, const std::string& extension, std::span<const Path> inputs);

}  // namespace terrabake
