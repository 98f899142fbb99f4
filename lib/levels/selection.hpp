// Chooses which blocks to draw, so that together they cover the world once and leave no crack.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "space/coordinates.hpp"
#include "space/faces.hpp"
#include "space/octree.hpp"

namespace terrabake {

/// What choosing needs to know of a block.
struct BlockNode {
  NodeKey key;
  MetreBox bounds;
  double error = 0;  ///< In metres.
};

struct SelectedBlock {
  std::size_t number;  ///< Its place in the list that the tree was made from.
  FaceSet strips;      ///< The faces where its neighbour is finer.
};

/// Says whether a block is too coarse, so that its children should be drawn instead.
using DetailRule = std::function<bool(const BlockNode&)>;

/// Exactly the blocks of one level.
DetailRule detail_of_level(int level);

/// Level 0 within `distance` metres of the eye, and each next level out to twice as far.
DetailRule detail_by_distance(MetrePoint eye, double distance);

/// No block whose error would span more than `pixels`, where something as large as it is far spans `focal_pixels`.
DetailRule detail_by_error(MetrePoint eye, double pixels, double focal_pixels);

/// The blocks of a world. Each has its parent among them, unless it is of the highest level.
class BlockTree {
 public:
  explicit BlockTree(std::vector<BlockNode> blocks);

  /// Refines where `too_coarse` asks for it, and wherever else it must so that blocks that touch differ by one level at
  /// most. The result is in the order of the tree's list.
  [[nodiscard]] std::vector<SelectedBlock> select(const DetailRule& too_coarse) const;

 private:
  class Selection;

  std::vector<BlockNode> blocks_;
  std::unordered_map<NodeKey, std::size_t, NodeKeyHash> numbers_;
  std::vector<std::size_t> roots_;
};

}  // namespace terrabake
