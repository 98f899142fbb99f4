#pragma once

#include "baking/bake.hpp"
#include "options/flags.hpp"

namespace terrabake {

void add_bake_flags(Flags& flags, BakeOptions& options);

}  // namespace terrabake
