#pragma once

#include <cstdint>
#include <vector>

#include "solids/facet_tree.hpp"

namespace terrabake {

/// For each shell, how many shells deep it lies: 0 if it is wholly inside none, 1 for a cavity, 2 for an island in a
/// cavity. Shells that merely cut through one another are of one depth. Ground is never inside anything.
std::vector<std::uint32_t> nesting_depths(const FacetTree& tree, const std::vector<bool>& is_ground);

}  // namespace terrabake
