// What a sample of the distance channel holds.
#pragma once

#include <algorithm>
#include <cstdint>

namespace terrabake {

/// Signed distance to the surface in 1024ths of a voxel. Negative is solid; zero counts as air.
using Distance = std::int16_t;

inline constexpr int kDistanceUnit = 1024;

/// Distances are clamped to this many voxels, so that air and rock become runs.
inline constexpr int kBandVoxels = 3;
inline constexpr Distance kAir = kBandVoxels * kDistanceUnit;
inline constexpr Distance kSolid = -kAir;

/// Air where the world was cut off. The surface toward it is a flat wall that hugs the last solid sample.
inline constexpr Distance kCut = 32766;

/// Air where nothing is known. There is no surface toward it, so the mesh has an open rim.
inline constexpr Distance kVoid = 32767;

constexpr bool is_valid_distance(Distance value) { return (value >= kSolid && value <= kAir) || value >= kCut; }

/// Whether `value` measures a distance, as opposed to saying only what is there.
constexpr bool is_in_band(Distance value) { return value > kSolid && value < kAir; }

/// Neither a cut nor a void.
constexpr bool is_measured(Distance value) { return value <= kAir; }

/// A distance in voxels, with a cut and a void as numbers beyond all others.
inline constexpr float kCutVoxels = 1e20F;
inline constexpr float kVoidVoxels = 2e20F;

constexpr float in_voxels(Distance value) {
  if (is_measured(value)) return static_cast<float>(value) / kDistanceUnit;
  return value == kCut ? kCutVoxels : kVoidVoxels;
}

/// The nearest, within the band.
constexpr Distance to_distance(float voxels) {
  if (voxels >= kCutVoxels) return voxels == kCutVoxels ? kCut : kVoid;
  const float units = std::clamp<float>(voxels * kDistanceUnit, kSolid, kAir);
  return static_cast<Distance>(units + (units < 0 ? -0.5F : 0.5F));
}

/// Bounds on the samples of a box. They may be loose, but are never wrong. The default covers no sample.
struct SampleRange {
  Distance min = kVoid;
  Distance max = kSolid;
  bool painted = false;  ///< Some material or blend may be other than 0.

  [[nodiscard]] constexpr bool all_solid() const { return max < 0; }
  [[nodiscard]] constexpr bool may_cross() const { return min < 0 && max >= 0; }
  /// All air, all solid, all cut or all void, with no paint.
  [[nodiscard]] constexpr bool uniform() const { return min == max && !is_in_band(min) && !painted; }

  constexpr void include(const SampleRange& other) {
    min = std::min(min, other.min);
    max = std::max(max, other.max);
    painted = painted || other.painted;
  }

  friend constexpr bool operator==(const SampleRange&, const SampleRange&) = default;
};

}  // namespace terrabake
