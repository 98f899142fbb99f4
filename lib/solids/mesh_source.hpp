#pragma once

#include <cstdint>
#include <vector>

#include "solids/facet_tree.hpp"
#include "solids/shells.hpp"
#include "voxels/ground_settings.hpp"
#include "voxels/voxel_source.hpp"

namespace terrabake {

/// A mesh as voxels. A sample's distance is to the nearest triangle. It is solid if the deepest shell around it, as
/// counted by a vertical ray, is nested an even number of times.
class MeshSource final : public VoxelSource {
 public:
  /// Only the voxel size counts unless there is ground. Throws if the mesh spans too many voxels.
  MeshSource(const Shells& shells, const GroundSettings& settings);

  [[nodiscard]] SampleBox extent() const override { return extent_; }
  [[nodiscard]] SampleRange range(const SampleBox& box) const override;
  void read(Voxels& voxels) const override;

  /// Keeps the mesh's own coordinates.
  [[nodiscard]] const VoxelGrid& grid() const { return grid_; }
  /// Of the surface.
  [[nodiscard]] const MetreBox& bounds() const { return bounds_; }
  [[nodiscard]] std::uint64_t cavities() const;

 private:
  /// What vertical rays say of the samples of a box.
  struct Interior {
    std::vector<std::uint8_t> solid;  ///< For each sample.
    std::vector<int> ground;          ///< For each column: not 0 if the ground covers it.
  };

  [[nodiscard]] bool has_ground() const { return !rim_.facets().empty(); }
  [[nodiscard]] Interior find_interior(const Voxels& voxels) const;
  /// `voxels` lies within `reach_`.
  void read_near(Voxels& voxels) const;

  MetreBox bounds_;
  VoxelGrid grid_;
  FacetTree tree_;
  FacetTree rim_;  ///< The ground's outer edges, as facets with no area.
  std::vector<bool> is_ground_;
  std::vector<std::uint32_t> depths_;
  Distance outside_;  ///< Beyond the ground's rim and under its floor; air if there is no ground.
  SampleBox extent_;
  SampleBox reach_;  ///< Everything beyond this is `outside_`.
};

}  // namespace terrabake
