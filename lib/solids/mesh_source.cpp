#include "solids/mesh_source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "errors/error.hpp"
#include "solids/facet_distance.hpp"
#include "solids/nesting.hpp"

namespace terrabake {
namespace {

constexpr float kBandSquared = float{kAir} * kAir;

/// About as many blocks as the widest heightmap has.
constexpr double kMaxSurfaceCells = 0x1p33;

VoxelGrid grid_for(const Shells& shells, const MetreBox& bounds, const GroundSettings& settings) {
  const double voxel = settings.voxel_size;
  const auto snapped = [&](double metres) { return std::floor(metres / voxel) * voxel; };
  const MetrePoint origin{snapped(bounds.min.x),
                          shells.rim.empty() ? snapped(bounds.min.y) : settings.floor_under(bounds.min.y),
                          snapped(bounds.min.z)};
  const MetrePoint size = (bounds.max - origin) * (1 / voxel);
  double area = 0;
  for (const Triangle& triangle : shells.soup.triangles) area += glm::length(shells.soup.area_vector(triangle));
  if (!(std::max({size.x, size.y, size.z}) <= kMaxMeshVoxels && area / (voxel * voxel) <= kMaxSurfaceCells)) {
    throw Error(
        fmt::format(
            "would be {:.0f} x {:.0f} x {:.0f} voxels of {:g} m, and the limit is {} a side and {:.0f} on the surface",
            size.x, size.y, size.z, voxel, kMaxMeshVoxels, kMaxSurfaceCells),
        "pass a larger --voxel-size, or another --scale");
  }
  return {origin, voxel};
}

Facet facet_of(const Shells& shells, const Triangle& triangle, const VoxelGrid& grid) {
  Facet facet{{}, shells.shell_of_point[triangle[0]]};
  for (std::size_t i = 0; i < 3; ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      const double voxels = (shells.soup.points[triangle[i]][axis] - grid.origin[axis]) / grid.voxel_size;
      facet.corners[i][axis] = static_cast<std::int32_t>(std::lround(voxels * kDistanceUnit));
    }
  }
  return facet;
}

FacetTree surface_tree(const Shells& shells, const VoxelGrid& grid) {
  std::vector<Facet> facets;
  facets.reserve(shells.soup.triangles.size());
  for (const Triangle& triangle : shells.soup.triangles) facets.push_back(facet_of(shells, triangle, grid));
  return FacetTree(std::move(facets));
}

FacetTree rim_tree(const Shells& shells, const VoxelGrid& grid) {
  std::vector<Facet> facets;
  facets.reserve(shells.rim.size());
  for (const OpenEdge& edge : shells.rim) facets.push_back(facet_of(shells, {edge.from, edge.to, edge.to}, grid));
  return FacetTree(std::move(facets));
}

/// The columns of `box`, through all of `bounds`.
FineBox columns_of(const SampleBox& box, const FineBox& bounds) {
  FineBox columns = to_fine(box);
  columns.min.y = bounds.min.y;
  columns.max.y = bounds.max.y;
  return columns;
}

Distance to_distance(float squared, bool solid) {
  const int length = std::min<int>(kAir, static_cast<int>(std::floor(std::sqrt(squared) + 0.5F)));
  return static_cast<Distance>(solid ? -std::max(length, 1) : length);
}

}  // namespace

MeshSource::MeshSource(const Shells& shells, const GroundSettings& settings)
    : bounds_(shells.soup.bounds()),
      grid_(grid_for(shells, bounds_, settings)),
      tree_(surface_tree(shells, grid_)),
      rim_(rim_tree(shells, grid_)),
      is_ground_(shells.is_ground),
      depths_(nesting_depths(tree_, is_ground_)),
      outside_(has_ground() ? settings.outside() : kAir),
      extent_(samples_within(tree_.bounds().grown(kDistanceUnit))) {
  if (has_ground()) extent_.min.y = -1;
  if (outside_ == kCut) bounds_.min.y = grid_.origin.y;
  reach_ = extent_.grown(kBandVoxels);
  if (has_ground()) reach_.min.y = 0;
}

std::uint64_t MeshSource::cavities() const {
  return static_cast<std::uint64_t>(
      std::count_if(depths_.begin(), depths_.end(), [](std::uint32_t depth) { return depth % 2 == 1; }));
}

MeshSource::Interior MeshSource::find_interior(const Voxels& voxels) const {
  const SampleBox& box = voxels.box();
  const auto height = static_cast<std::size_t>(voxels.size().y);
  Interior interior{std::vector<std::uint8_t>(voxels.count()), std::vector<int>(voxels.count() / height)};
  // For each depth of nesting: how the winding changes on the way down to each sample from the one above.
  std::map<std::uint32_t, std::vector<int>> changes;
  tree_.for_each(columns_of(box, tree_.bounds()), [&](const Facet& facet) {
    const SampleBox under = samples_within(facet.bounds());
    const SampleBox feet = box.overlap({{under.min.x, box.min.y, under.min.z}, {under.max.x, box.min.y, under.max.z}});
    for_each_sample(feet, [&](SamplePoint foot) {
      const std::optional<Piercing> piercing = pierce(facet, to_fine(foot).x, to_fine(foot).z);
      if (!piercing) return;
      if (is_ground_[facet.shell]) interior.ground[voxels.index(foot) / height] += piercing->winding;
      const int below = std::min(static_cast<int>(std::ceil(piercing->height / kDistanceUnit)) - 1, box.max.y);
      if (below < box.min.y) return;
      changes.try_emplace(depths_[facet.shell], voxels.count()).first->second[voxels.index({foot.x, below, foot.z})] +=
          piercing->winding;
    });
  });

  for (const auto& [depth, change] : changes) {
    for (std::size_t column = 0; column < interior.ground.size(); ++column) {
      int winding = 0;
      for (std::size_t i = (column + 1) * height; i-- > column * height;) {
        winding += change[i];
        if (winding != 0) interior.solid[i] = depth % 2 == 0 ? 1 : 0;
      }
    }
  }
  return interior;
}

void MeshSource::read_near(Voxels& voxels) const {
  // Beyond the rim, the ground is not there to be near to.
  std::vector<float> to_shells(voxels.count() + Voxels::kSlack, kBandSquared);
  std::vector<float> to_ground(has_ground() ? to_shells.size() : 0, kBandSquared);
  tree_.for_each(to_fine(voxels.box()).grown(kAir), [&](const Facet& facet) {
    approach_facet(facet, voxels, has_ground() && is_ground_[facet.shell] ? to_ground : to_shells);
  });

  const Interior interior = find_interior(voxels);
  const auto height = static_cast<std::size_t>(voxels.size().y);
  const std::span<Distance> distances = voxels.distances();
  for (std::size_t column = 0; column < interior.ground.size(); ++column) {
    const bool covered = has_ground() && interior.ground[column] != 0;
    for (std::size_t i = column * height; i < (column + 1) * height; ++i) {
      const Distance distance =
          to_distance(covered ? std::min(to_shells[i], to_ground[i]) : to_shells[i], interior.solid[i] != 0);
      distances[i] = distance == kAir && !covered ? outside_ : distance;
    }
  }
}

void MeshSource::read(Voxels& voxels) const {
  if (reach_.contains(voxels.box())) return read_near(voxels);
  voxels.fill(voxels.box(), outside_);
  if (const SampleBox near = reach_.overlap(voxels.box()); !near.empty()) {
    Voxels part(near);
    read_near(part);
    voxels.copy_from(part);
  }
}

SampleRange MeshSource::range(const SampleBox& box) const {
  const SampleBox near = reach_.overlap(box);
  SampleRange range;
  if (near != box) range.include({outside_, outside_});
  if (near.empty()) return range;

  const FineBox fine = to_fine(near);
  const auto within = [&](std::int32_t reach) {
    return tree_.any_of(fine.grown(reach), [&](const Facet& facet) { return may_reach(facet, fine, reach); });
  };
  if (within(2) || rim_.any_of(columns_of(near, rim_.bounds()), [](const Facet&) { return true; }))
    return {kSolid, outside_};

  // No surface passes through the box, so one sample tells its sign.
  Voxels corner({near.min, near.min});
  read_near(corner);
  const Distance value = corner[near.min];
  if (!within(kAir + kDistanceUnit / 2)) {
    range.include({value, value});
  } else {
    range.include(value < 0 ? SampleRange{kSolid, -1} : SampleRange{0, outside_});
  }
  return range;
}

}  // namespace terrabake
