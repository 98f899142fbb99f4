#pragma once

#include "exporting/export_options.hpp"
#include "options/flags.hpp"

namespace terrabake {

void add_export_flags(Flags& flags, ExportOptions& options);

}  // namespace terrabake
