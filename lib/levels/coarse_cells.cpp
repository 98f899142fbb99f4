#include "levels/coarse_cells.hpp"

namespace terrabake {

std::array<int, 4> CoarseCells::slots_around(LatticePoint position, int level) {
  const int shift = kLatticeBits + level;
  const int inside = cell_steps(level) - 1;
  const int highest = slot(position.x >> shift, position.y >> shift, position.z >> shift);
  const int back_x = (position.x & inside) == 0 ? kSide : 0;
  const int back_y = (position.y & inside) == 0 ? 1 : 0;
  const int back_z = (position.z & inside) == 0 ? kSide * kSide : 0;
  // At least one of the three is zero, so these four reach every combination of the other two.
  return {highest, highest - back_x - back_y, highest - back_y - back_z, highest - back_z - back_x};
}

void CoarseCells::gather(std::span<const Cell> cells, const FinerSurface& finer) {
  for (const Cell cell : listed_) numbers_[slot(cell.x, cell.y, cell.z)] = 0;
  listed_.assign(cells.begin(), cells.end());
  std::uint16_t number = 0;
  for (const Cell cell : listed_) numbers_[slot(cell.x, cell.y, cell.z)] = ++number;
  cells_.assign(cells.size() + 1, {});
  votes_.reset(finer.crossings(), cells_.size());

  // Each vertex is added four times, shared out among the one, two or four cells that it touches.
  const int level = finer.level();
  const int inside = cell_steps(level) - 1;
  for (const Vertex& vertex : finer.crossings()) {
    if (is_ghost(vertex)) continue;
    const LatticePoint at = vertex.position;
    const int planes = ((at.x & inside) == 0 ? 1 : 0) + ((at.y & inside) == 0 ? 1 : 0) + ((at.z & inside) == 0 ? 1 : 0);
    const int weight = 2 - planes;
    const NormalSum normal{vertex.normal.direction(), 1, vertex.occlusion};
    const std::array<std::int32_t, 3> position{(at.x >> level) * weight, (at.y >> level) * weight,
                                               (at.z >> level) * weight};
    for (const int touched : slots_around(at, level)) {
      CoarseCell& cell = cells_[numbers_[touched]];
      cell.normals.add(normal);
      for (int axis = 0; axis < 3; ++axis) cell.position_sum[axis] += position[axis];
      cell.position_weight += weight;
      votes_.add(numbers_[touched], vertex.paint);
    }
  }
  cells_[0] = {};
}

NormalSum CoarseCells::normals_around(LatticePoint position, int level) const {
  NormalSum sum{};
  for (const int touched : slots_around(position, level)) sum.add(cells_[numbers_[touched]].normals);
  return sum;
}

Paint CoarseCells::paint_around(const Vertex& vertex, int level) const {
  const std::array<int, 4> slots = slots_around(vertex.position, level);
  std::array<std::size_t, 4> cells{};
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = numbers_[slots[i]];
  return votes_.commonest(cells, vertex.paint);
}

}  // namespace terrabake
