#include "materials/original_top.hpp"

#include <cmath>

#include "space/octree.hpp"

namespace terrabake {
namespace {

SampleBox through(const SampleBox& extent, const PostRect& columns) {
  return {{columns.x, extent.min.y, columns.z}, {columns.end_x() - 1, extent.max.y + 1, columns.end_z() - 1}};
}

/// Gives a height to each column of `box` that has none yet, and has a solid sample under one that is not.
void find_tops(const VoxelSource& source, const SampleBox& box, Heights& heights) {
  if (!source.range(box).may_cross()) return;
  if (box.max.y - box.min.y > kNodeSize) {
    auto [low, high] = halves(box, 1);
    high.min.y = low.max.y;
    find_tops(source, high, heights);
    find_tops(source, low, heights);
    return;
  }
  Voxels voxels(box);
  source.read(voxels);
  for_each_post(heights.rect(), [&](int x, int z) {
    for (int y = box.max.y - 1; y >= box.min.y && std::isnan(heights.at(x, z)); --y) {
      const float here = voxels[{x, y, z}];
      const float above = voxels[{x, y + 1, z}];
      if (here < 0 && above >= 0) heights.at(x, z) = static_cast<float>(y) + here / (here - above);
    }
  });
}

}  // namespace

Heights OriginalTop::read(const PostRect& columns) const {
  Heights found = heights->read(columns.moved(-x, -z));
  found.move_by(x, z);
  return found;
}

OriginalTop top_of(const std::shared_ptr<const VoxelSource>& source) {
  const SampleBox extent = source->extent();
  const auto load = [=](const PostRect& tile) {
    Heights heights(tile.moved(extent.min.x, extent.min.z));
    find_tops(*source, through(extent, heights.rect()), heights);
    heights.move_by(-extent.min.x, -extent.min.z);
    return heights;
  };
  const PostRect posts{0, 0, extent.max.x - extent.min.x + 1, extent.max.z - extent.min.z + 1};
  return {tiled_field(posts, {kNodeSize, kNodeSize}, load), extent.min.x, extent.min.z,
          [=](const PostRect& columns, Digest& digest) { source->fingerprint(through(extent, columns), digest); }};
}

}  // namespace terrabake
