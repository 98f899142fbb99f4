#include "voxels/widening.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace terrabake {
namespace {

/// From each sample to the nearest point of the surface that it has heard of.
struct Way {
  glm::vec3 offset{0};
  float squared = kCutVoxels;
};

void keep_shorter(Way& way, glm::vec3 offset) {
  if (const float squared = glm::dot(offset, offset); squared < way.squared) way = {offset, squared};
}

std::vector<Way> ways_to_crossings(const Voxels& voxels) {
  std::vector<Way> ways(voxels.count());
  for_each_sample(voxels.box(), [&](SamplePoint sample) {
    const Distance here = voxels[sample];
    for (int axis = 0; axis < 3; ++axis) {
      SamplePoint next = sample;
      if (++next[axis] > voxels.box().max[axis]) continue;
      const Distance there = voxels[next];
      if ((here < 0) == (there < 0) || !is_measured(here) || !is_measured(there)) continue;
      glm::vec3 offset(0);
      offset[axis] = static_cast<float>(here) / static_cast<float>(here - there);
      keep_shorter(ways[voxels.index(sample)], offset);
    }
  });
  return ways;
}

/// Each sample tells those within `steps` along `axis` what it has heard.
std::vector<Way> spread(const Voxels& voxels, const std::vector<Way>& ways, int axis, int steps) {
  std::vector<Way> told(ways.size());
  SamplePoint unit{};
  unit[axis] = 1;
  const auto stride = static_cast<std::ptrdiff_t>(voxels.index(voxels.box().min + unit));
  for_each_sample(voxels.box(), [&](SamplePoint sample) {
    const std::size_t from = voxels.index(sample);
    if (ways[from].squared > static_cast<float>(steps * steps)) return;
    const int last = std::min(steps, voxels.box().max[axis] - sample[axis]);
    for (int step = std::max(-steps, voxels.box().min[axis] - sample[axis]); step <= last; ++step) {
      glm::vec3 offset = ways[from].offset;
      offset[axis] -= static_cast<float>(step);
      keep_shorter(told[from + step * stride], offset);
    }
  });
  return told;
}

}  // namespace

int widening_margin(float reach) { return reach > kBandVoxels ? static_cast<int>(reach) + 3 : 0; }

std::vector<float> widened(const Voxels& voxels, const SampleBox& box, float reach) {
  const int margin = widening_margin(reach);
  Voxels near(box.grown(margin).overlap(voxels.box()));
  near.copy_from(voxels);
  std::vector<Way> ways;
  if (margin > 0 && near.range().may_cross()) {
    ways = ways_to_crossings(near);
    for (const int axis : {1, 0, 2}) ways = spread(near, ways, axis, margin - 1);
  }
  std::vector<float> distances;
  for_each_sample(box, [&](SamplePoint sample) {
    const Distance value = near[sample];
    const float far = ways.empty() ? reach : std::min(std::sqrt(ways[near.index(sample)].squared), reach);
    const bool known = is_in_band(value) || !is_measured(value);
    distances.push_back(known ? in_voxels(value)
                              : std::copysign(std::max<float>(far, kBandVoxels), static_cast<float>(value)));
  });
  return distances;
}

}  // namespace terrabake
