#include "meshing/crossings.hpp"

#include <bit>
#include <cassert>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meshing/crossings.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace terrabake::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

static_assert(std::endian::native == std::endian::little);

/// Cells go in lanes this many columns wide, so that the previous row's vertices are still in a 16-entry cache.
constexpr int kLaneWidth = 4;
constexpr std::uint64_t kCellBits = Signs::kFullColumn >> 1U;

/// Appends `make(y)` for each set bit. Most columns have two or fewer, and those cost no unpredictable branch.
template <class Item, class Make>
HWY_INLINE Item* append_bits(Item* out, std::uint64_t bits, const Make& make) {
  constexpr std::uint64_t kStop = std::uint64_t{1} << kBlockSamples;
  Item* const end = out + hwy::PopCount(bits);
  do {
    for (int i = 0; i < 2; ++i) {
      *out++ = make(static_cast<std::uint32_t>(std::countr_zero(bits | kStop)));
      bits &= bits - 1;
    }
  } while (bits != 0);
  return end;
}

HWY_INLINE std::uint32_t column_word(int x, int z) { return static_cast<std::uint32_t>(x << 8 | z << 16); }

HWY_INLINE Cell* append_cells(Cell* out, const Signs& signs, int x, int z) {
  const std::uint64_t a = signs.columns[z][x];
  const std::uint64_t b = signs.columns[z][x + 1];
  const std::uint64_t c = signs.columns[z + 1][x];
  const std::uint64_t d = signs.columns[z + 1][x + 1];
  const std::uint64_t any = a | b | c | d;
  const std::uint64_t all = a & b & c & d;
  const std::uint64_t crossed = (any | any >> 1U) & ~(all & all >> 1U) & kCellBits;
  if (crossed == 0) return out;
  return append_bits(out, crossed, [&](std::uint32_t y) {
    const std::uint64_t case_number = (a >> y & 3U) | (b >> y & 3U) << 2U | (c >> y & 3U) << 4U | (d >> y & 3U) << 6U;
    return std::bit_cast<Cell>(column_word(x, z) | y | static_cast<std::uint32_t>(case_number) << 24U);
  });
}

void signs_kernel(const Distance* samples, Signs& signs) {
  const hn::CappedTag<Distance, kNodeSize> d;
  for (int z = 0; z < kBlockSamples; ++z) {
    for (int x = 0; x < kBlockSamples; ++x) {
      const Distance* column = samples + (std::ptrdiff_t{z + 1} * kApronSamples + x + 1) * kApronSamples + 1;
      std::uint64_t bits = std::uint64_t{column[kNodeSize] < 0 ? 1U : 0U} << unsigned{kNodeSize};
      for (std::size_t y = 0; y < kNodeSize; y += hn::Lanes(d)) {
        std::array<std::uint8_t, 8> mask{};
        hn::StoreMaskBits(d, hn::Lt(hn::LoadU(d, column + y), hn::Zero(d)), mask.data());
        bits |= std::bit_cast<std::uint64_t>(mask) << y;
      }
      signs.columns[z][x] = bits;
    }
  }
}

Edge* edges_kernel(const Signs& signs, Edge* out) {
  for (int z = 0; z < kBlockSamples; ++z) {
    for (int x = 0; x < kBlockSamples; ++x) {
      const std::uint64_t here = signs.columns[z][x];
      const std::array<std::uint64_t, 3> crossed{here ^ signs.columns[z][std::min(x + 1, kNodeSize)],
                                                 (here ^ here >> 1U) & kCellBits,
                                                 here ^ signs.columns[std::min(z + 1, kNodeSize)][x]};
      if ((crossed[0] | crossed[1] | crossed[2]) == 0) continue;
      for (std::uint32_t axis = 0; axis < 3; ++axis) {
        out = append_bits(out, crossed[axis],
                          [&](std::uint32_t y) { return std::bit_cast<Edge>(column_word(x, z) | y | axis << 24U); });
      }
    }
  }
  return out;
}

Cell* cells_kernel(const Signs& signs, Cell* out) {
  for (int lane = 0; lane < kNodeSize; lane += kLaneWidth) {
    for (int z = 0; z < kNodeSize; ++z) {
      for (int x = lane; x < lane + kLaneWidth; ++x) out = append_cells(out, signs, x, z);
    }
  }
  return out;
}

}  // namespace
}  // namespace terrabake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace terrabake {

HWY_EXPORT(signs_kernel);
HWY_EXPORT(edges_kernel);
HWY_EXPORT(cells_kernel);

void read_signs(const Voxels& voxels, Signs& signs) {
  assert(voxels.size() == SamplePoint::all(kApronSamples));
  HWY_DYNAMIC_DISPATCH(signs_kernel)(voxels.distances().data(), signs);
}

std::span<const Edge> list_edges(const Signs& signs, std::span<Edge, kEdgeRoom> room) {
  return {room.data(), HWY_DYNAMIC_DISPATCH(edges_kernel)(signs, room.data())};
}

std::span<const Cell> list_cells(const Signs& signs, std::span<Cell, kCellRoom> room) {
  return {room.data(), HWY_DYNAMIC_DISPATCH(cells_kernel)(signs, room.data())};
}

}  // namespace terrabake
#endif
