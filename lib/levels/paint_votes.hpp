#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "meshing/surface.hpp"

namespace terrabake {

/// Counts the materials of finer vertices in some cells. The order of the votes never matters.
class PaintVotes {
 public:
  /// Starts over, with room for the materials of `voters` in `cells` cells.
  void reset(std::span<const Vertex> voters, std::size_t cells);

  void add(std::size_t cell, Paint paint) {
    Tally& tally = tallies_[cell * materials_.size() + columns_[paint.material]];
    tally.votes += 1;
    tally.blend_sum += paint.blend;
  }

  /// The material with the most votes in `cells`, and its mean blend. `own` is one of the votes, and wins a tie.
  [[nodiscard]] Paint commonest(std::span<const std::size_t> cells, Paint own) const;

 private:
  struct Tally {
    std::uint16_t votes;
    std::uint16_t blend_sum;
  };

  std::vector<std::uint8_t> materials_;
  std::array<std::uint8_t, 256> columns_{};  ///< Where each material is in `materials_`.
  std::vector<Tally> tallies_;
};

}  // namespace terrabake
