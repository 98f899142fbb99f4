#include "baking/bake.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <utility>

#include "levels/coarsening.hpp"
#include "pack/block_codec.hpp"
#include "scheduling/in_order.hpp"

namespace terrabake {
namespace {

/// One task bakes a subtree of this level: 128 voxels a side. The levels above, a sixteenth of the work, are baked as
/// the tasks' results come in.
constexpr int kTaskLevel = 2;

/// Several times what the largest raster needs.
constexpr std::size_t kMaxSteps = std::size_t{1} << 24U;

struct EncodedBlock {
  BlockEntry entry;
  Part part;
};

/// A subtree's blocks, children first, and what its top hands up.
struct Baked {
  Child top;
  bool in_pack = false;  ///< Whether the top is a block of the pack. It is if it, or a block below it, has a triangle.
  std::vector<EncodedBlock> blocks;
};

/// The children of one block, as they come in.
class Siblings {
 public:
  void add(NodeKey key, Child child, bool in_pack) {
    children_[key.child_number()] = std::move(child);
    any_in_pack_ = any_in_pack_ || in_pack;
  }

  [[nodiscard]] const Children& children() const { return children_; }
  [[nodiscard]] bool any_in_pack() const { return any_in_pack_; }

 private:
  Children children_;
  bool any_in_pack_ = false;
};

class Baker {
 public:
  Baker(const VoxelSource& source, const BakeOptions& options)
      : source_(&source),
        tree_(Octree::enclosing(source.extent())),
        top_level_(std::min(tree_.root_level, options.levels.value_or(kMaxLevel + 1) - 1)),
        triangulations_(options.alternates ? Triangulations::kBestFit : Triangulations::kDefault) {
    plan(tree_.root());
  }

  [[nodiscard]] const Octree& tree() const { return tree_; }
  [[nodiscard]] int level_count() const { return top_level_ + 1; }

  /// Calls `take(block)` for each block, children first, in the order of their numbers.
  template <class Take>
  void run(Reporter& reporter, const Take& take) {
    reporter.begin("baking",
                   static_cast<std::uint64_t>(std::count_if(steps_.begin(), steps_.end(), [](const Step& step) {
                     return step.kind == Step::Kind::kSubtree;
                   })));
    std::vector<Siblings> waiting(level_count() + 1);  // By the level of their parent.
    const auto produce = [&](std::size_t i) {
      Baked baked;
      baked.top.solid = steps_[i].kind == Step::Kind::kSolid;
      if (steps_[i].kind == Step::Kind::kSubtree) bake_subtree(steps_[i].key, baked);
      return baked;
    };
    produce_in_order(steps_.size(), produce, [&](std::size_t i, Baked baked) {
      const auto [key, kind] = steps_[i];
      if (kind == Step::Kind::kParent) bake_parent(key, std::exchange(waiting[key.level], {}), baked);
      if (kind == Step::Kind::kSubtree) reporter.advance(1);
      for (const EncodedBlock& block : baked.blocks) take(block);
      if (key.level < top_level_) waiting[key.level + 1].add(key, std::move(baked.top), baked.in_pack);
    });
  }

 private:
  /// A node that needs attention, listed after its children. One that is all air needs none.
  struct Step {
    enum class Kind : std::uint8_t { kSolid, kSubtree, kParent };

    NodeKey key;
    Kind kind;
  };

  void plan(NodeKey key) {
    if (steps_.size() > kMaxSteps) throw Error("has more surface than one bake can hold", "pass a larger --voxel-size");
    const SampleRange range = source_->range(tree_.block_box(key));
    if (!range.may_cross()) {
      if (range.all_solid()) steps_.push_back({key, Step::Kind::kSolid});
    } else if (key.level <= std::min(kTaskLevel, top_level_)) {
      steps_.push_back({key, Step::Kind::kSubtree});
    } else {
      for (int child = 0; child < 8; ++child) plan(key.child(child));
      if (key.level <= top_level_) steps_.push_back({key, Step::Kind::kParent});
    }
  }

  void bake_subtree(NodeKey key, Baked& baked) {
    if (key.level == 0)
      return finish(key, march_cubes(*source_, tree_.corner(key), scratch_.local().meshing), false, baked);
    Siblings siblings;
    for (int number = 0; number < 8; ++number) {
      const NodeKey child = key.child(number);
      const SampleRange range = source_->range(tree_.block_box(child));
      if (range.may_cross()) {
        bake_subtree(child, baked);
        siblings.add(child, std::move(baked.top), baked.in_pack);
      } else {
        siblings.add(child, {nullptr, range.all_solid()}, false);
      }
    }
    bake_parent(key, siblings, baked);
  }

  void bake_parent(NodeKey key, const Siblings& siblings, Baked& baked) {
    finish(key, coarsen(siblings.children(), key.level, triangulations_, scratch_.local()), siblings.any_in_pack(),
           baked);
  }

  static void finish(NodeKey key, std::unique_ptr<MeshedBlock> block, bool has_children, Baked& baked) {
    const BlockMesh mesh = std::move(block->mesh);
    baked.in_pack = has_children || !mesh.indices.empty();
    if (baked.in_pack) {
      const BlockEntry entry{.key = key,
                             .part = {},
                             .bounds = block->surface.bounds,
                             .error = block->surface.error,
                             .vertices = static_cast<std::uint32_t>(mesh.vertices.size()),
                             .triangles = mesh.part_ends.front() / 3,
                             .strip_triangles = (mesh.part_ends.back() - mesh.part_ends.front()) / 3,
                             .alternates = block->alternates};
      baked.blocks.push_back({entry, encode_block(mesh, key.level)});
    }
    baked.top = {std::move(block), false};
  }

  const VoxelSource* source_;
  Octree tree_;
  int top_level_;
  Triangulations triangulations_;
  std::vector<Step> steps_;
  tbb::enumerable_thread_specific<CoarseningScratch> scratch_;
};

}  // namespace

BakeResult bake(const World& world, const BakeOptions& options, PackWriter& file, Reporter& reporter) {
  Baker baker(*world.voxels, options);
  BakeResult result{.levels = baker.level_count()};
  bool has_surface = false;
  baker.run(reporter, [&](const EncodedBlock& block) {
    file.add(block.entry, block.part);
    has_surface = has_surface || block.entry.triangles > 0;
    result.blocks += 1;
    result.triangles += block.entry.triangles + block.entry.strip_triangles;
  });
  if (!has_surface) {
    reporter.warn(
        "the world has no surface: a single row of posts needs --closed, and a thin solid a smaller --voxel-size");
  }

  Meta meta{world.description, baker.tree(), world.voxels->extent()};
  meta.description.settings.emplace_back("alternates", options.alternates);
  result.bytes = file.finish(meta, result.levels);
  return result;
}

}  // namespace terrabake
