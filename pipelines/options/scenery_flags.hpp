#pragma once

#include "options/flags.hpp"
#include "pictures/scenery.hpp"

namespace terrabake {

void add_scenery_flags(Flags& flags, Framing& framing, Scenery& scenery);

/// Throws if the flags contradict each other.
void require_sound(const Framing& framing);

}  // namespace terrabake
