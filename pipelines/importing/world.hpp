#pragma once

#include <memory>

#include "container/description.hpp"
#include "voxels/voxel_source.hpp"

namespace terrabake {

/// Voxels, and what they mean. `import` writes one to a file, and `bake` meshes one.
struct World {
  std::unique_ptr<const VoxelSource> voxels;
  Description description;
};

}  // namespace terrabake
