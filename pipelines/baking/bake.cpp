#include "baking/bake.hpp"

#include <algorithm>
#include <utility>

#include "baking/pack_materials.hpp"
#include "baking/subtree_baker.hpp"
#include "scheduling/in_order.hpp"
#include "scheduling/plan_limit.hpp"

namespace terrabake {
namespace {

/// One task bakes a subtree of this level: 128 voxels a side. The levels above, a sixteenth of the work, are baked as
/// the tasks' results come in.
constexpr int kTaskLevel = 2;

/// A node that needs attention, listed after its children. One that is all air needs none.
struct Step {
  enum class Kind : std::uint8_t { kSolid, kSubtree, kParent };

  NodeKey key;
  Kind kind;
};

void plan(const VoxelSource& source, const Octree& tree, int top_level, NodeKey key, std::vector<Step>& steps) {
  require_plannable(steps.size());
  const SampleRange range = source.range(tree.block_box(key));
  if (!range.may_cross()) {
    if (range.all_solid()) steps.push_back({key, Step::Kind::kSolid});
  } else if (key.level <= std::min(kTaskLevel, top_level)) {
    steps.push_back({key, Step::Kind::kSubtree});
  } else {
    for (int child = 0; child < 8; ++child) plan(source, tree, top_level, key.child(child), steps);
    if (key.level <= top_level) steps.push_back({key, Step::Kind::kParent});
  }
}

/// Calls `take(baked)` for each step in order.
template <class Take>
void run(const std::vector<Step>& steps, int top_level, SubtreeBaker& baker, Reporter& reporter, const Take& take) {
  const auto is_task = [](const Step& step) { return step.kind == Step::Kind::kSubtree; };
  reporter.begin("baking", static_cast<std::uint64_t>(std::count_if(steps.begin(), steps.end(), is_task)));
  std::vector<std::array<Top, 8>> waiting(top_level + 2);  // By the level of their parent.
  const auto produce = [&](std::size_t i) {
    return is_task(steps[i]) ? baker.subtree(steps[i].key) : Baked{Top::of_one_sign(true)};
  };
  produce_in_order(steps.size(), produce, [&](std::size_t i, Baked baked) {
    const auto [key, kind] = steps[i];
    if (kind == Step::Kind::kParent) baked = baker.parent(key, std::exchange(waiting[key.level], {}));
    if (kind == Step::Kind::kSubtree) reporter.advance(1);
    take(baked);
    if (key.level < top_level) waiting[key.level + 1][key.child_number()] = std::move(baked.top);
  });
}

BakeMethod method_of(const BakeOptions& options, const VoxelGrid& grid) {
  BakeMethod method{
      options.mesher, options.alternates ? Triangulations::kBestFit : Triangulations::kDefault, options.occlusion, {}};
  // Nothing in a block is farther from anything else.
  if (options.max_error)
    method.max_error = static_cast<float>(std::min(*options.max_error / grid.voxel_size, 2.0 * kNodeSize));
  return method;
}

void record(const BakeOptions& options, Facts& settings) {
  settings.emplace_back("alternates", options.alternates);
  if (options.mesher != Mesher::kCubes)
    settings.emplace_back("mesher", std::string(kMesherNames[static_cast<int>(options.mesher)]));
  if (options.max_error) settings.emplace_back("max_error", *options.max_error);
  if (options.occlusion) settings.emplace_back("ao", true);
}

/// What is known of an edited world's bounds before it is meshed is loose. A source's own figures stay.
void tighten(MetreBox& bounds, const MetreBox& drawn, double voxel_size) {
  for (int axis = 0; axis < 3 && !drawn.empty(); ++axis) {
    if (std::abs(bounds.min[axis] - drawn.min[axis]) > voxel_size / 2) bounds.min[axis] = drawn.min[axis];
    if (std::abs(bounds.max[axis] - drawn.max[axis]) > voxel_size / 2) bounds.max[axis] = drawn.max[axis];
  }
}

}  // namespace

BakeResult bake(const World& world, const BakeOptions& options, PackWriter& file, Reporter& reporter) {
  const Octree tree = Octree::enclosing(world.voxels->extent());
  const int top_level = std::min(tree.root_level, options.levels.value_or(kMaxLevel + 1) - 1);
  std::vector<Step> steps;
  plan(*world.voxels, tree, top_level, tree.root(), steps);

  std::optional<BlockCache> cache;
  if (options.cache)
    cache.emplace(*options.cache, static_cast<std::uint64_t>(options.cache_size.value_or(kDefaultCacheSize) * 1e6));
  SubtreeBaker baker(*world.voxels, world.painter(), tree, method_of(options, world.description.grid),
                     cache ? &*cache : nullptr);
  BakeResult result{.description = world.description, .levels = top_level + 1};
  MetreBox drawn;
  run(steps, top_level, baker, reporter, [&](const Baked& baked) {
    result.reused += baked.reused;
    for (const BakedBlock& block : baked.blocks) {
      if (!block.in_pack) continue;
      file.add(block.entry, block.part);
      for (const LatticePoint corner : {block.entry.bounds.min, block.entry.bounds.max}) {
        if (block.entry.key.level == 0)
          drawn.include(world.description.grid.metres(to_world(tree.corner(block.entry.key), corner)));
      }
      result.blocks += 1;
      result.triangles += block.entry.triangles + block.entry.strip_triangles;
    }
  });
  if (result.triangles == 0) {
    reporter.warn(
        "the world has no surface: edits may have removed it all, a single row of posts needs --closed, and a thin "
        "solid a smaller --voxel-size");
  }
  if (cache) cache->finish(reporter);

  tighten(result.description.bounds, drawn, world.description.grid.voxel_size);
  record(options, result.description.settings);
  result.bytes =
      file.finish({result.description, tree, world.voxels->extent()}, pack_materials(world.materials), result.levels);
  return result;
}

}  // namespace terrabake
