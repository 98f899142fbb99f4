#include "levels/selection.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

namespace terrabake {
namespace {

double distance_to(const MetreBox& box, MetrePoint eye) {
  const MetrePoint gap = box.clamp(eye) - eye;
  return std::sqrt(gap.x * gap.x + gap.y * gap.y + gap.z * gap.z);
}

}  // namespace

DetailRule detail_of_level(int level) {
  return [level](const BlockNode& block) { return block.key.level > level; };
}

DetailRule detail_by_distance(MetrePoint eye, double distance) {
  return [=](const BlockNode& block) {
    return distance_to(block.bounds, eye) <= std::ldexp(distance, block.key.level - 1);
  };
}

DetailRule detail_by_error(MetrePoint eye, double pixels, double focal_pixels) {
  return [=](const BlockNode& block) { return block.error * focal_pixels > pixels * distance_to(block.bounds, eye); };
}

/// The blocks that are replaced by their children.
class BlockTree::Selection {
 public:
  Selection(const BlockTree& tree, const DetailRule& too_coarse) : tree_(&tree) {
    walk([&](std::size_t number) {
      const BlockNode& block = tree.blocks_[number];
      if (block.key.level > 0 && too_coarse(block)) refine(block.key);
    });
  }

  [[nodiscard]] std::vector<SelectedBlock> leaves() const {
    std::vector<SelectedBlock> leaves;
    walk([&](std::size_t number) {
      const NodeKey key = tree_->blocks_[number].key;
      if (!refined_.contains(key)) leaves.push_back({number, finer_faces(key)});
    });
    std::sort(leaves.begin(), leaves.end(), [](const auto& a, const auto& b) { return a.number < b.number; });
    return leaves;
  }

 private:
  /// Visits the roots, and the children of each block that is refined once it has been visited.
  void walk(const std::function<void(std::size_t)>& visit) const {
    std::vector<std::size_t> pending = tree_->roots_;
    while (!pending.empty()) {
      const std::size_t number = pending.back();
      pending.pop_back();
      visit(number);
      const NodeKey key = tree_->blocks_[number].key;
      if (!refined_.contains(key)) continue;
      for (int child = 0; child < 8; ++child) {
        const auto found = tree_->numbers_.find(key.child(child));
        if (found != tree_->numbers_.end()) pending.push_back(found->second);
      }
    }
  }

  /// A refined block's children may touch nothing coarser than it, so the eight parents that it touches are refined
  /// too. A parent that is missing has no surface, and needs nothing.
  void refine(NodeKey key) {
    if (!tree_->numbers_.contains(key) || !refined_.insert(key).second) return;
    for (int corner = 0; corner < 8; ++corner) {
      NodeKey beside = key;
      for (int axis = 0; axis < 3; ++axis) beside.at[axis] += 2 * child_half(corner, axis) - 1;
      refine(beside.parent());
    }
  }

  [[nodiscard]] FaceSet finer_faces(NodeKey key) const {
    FaceSet faces;
    for (int face = 0; face < kFaceCount; ++face) {
      NodeKey beside = key;
      beside.at[face_axis(face)] += is_high_face(face) ? 1 : -1;
      faces[face] = refined_.contains(beside);
    }
    return faces;
  }

  const BlockTree* tree_;
  std::unordered_set<NodeKey, NodeKeyHash> refined_;
};

BlockTree::BlockTree(std::vector<BlockNode> blocks) : blocks_(std::move(blocks)) {
  for (std::size_t number = 0; number < blocks_.size(); ++number) numbers_.emplace(blocks_[number].key, number);
  for (std::size_t number = 0; number < blocks_.size(); ++number) {
    if (!numbers_.contains(blocks_[number].key.parent())) roots_.push_back(number);
  }
}

std::vector<SelectedBlock> BlockTree::select(const DetailRule& too_coarse) const {
  return Selection(*this, too_coarse).leaves();
}

}  // namespace terrabake
