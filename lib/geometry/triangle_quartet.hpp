#pragma once

#include <algorithm>
#include <array>

namespace terrabake {

/// Four triangles side by side, for a quick upper bound on the distance to them. It has no branch to mispredict.
class TriangleQuartet {
 public:
  using Lanes = float __attribute__((vector_size(16)));
  using Triple = std::array<Lanes, 3>;

  /// A triangle may have no area.
  TriangleQuartet(const Triple& a, const Triple& b, const Triple& c)
      : corner_(a), first_(less(b, a)), second_(less(c, a)) {
    const Lanes one = dot(first_, first_);
    const Lanes two = dot(second_, second_);
    const Lanes both = dot(first_, second_);
    const Lanes scale = 1.F / most(one * two - both * both, Lanes{} + 1e-20F);
    inverse_ = {two * scale, -both * scale, one * scale};
  }

  /// The squared distance to some point of theirs: the nearest, if that is within a triangle.
  [[nodiscard]] float squared_bound(float x, float y, float z) const {
    const Triple arm{x - corner_[0], y - corner_[1], z - corner_[2]};
    const Lanes one = dot(arm, first_);
    const Lanes two = dot(arm, second_);
    const Lanes u = least(most(inverse_[0] * one + inverse_[1] * two, Lanes{}), Lanes{} + 1.F);
    const Lanes v = least(most(inverse_[1] * one + inverse_[2] * two, Lanes{}), 1.F - u);
    const Triple gap{arm[0] - first_[0] * u - second_[0] * v, arm[1] - first_[1] * u - second_[1] * v,
                     arm[2] - first_[2] * u - second_[2] * v};
    const Lanes squared = dot(gap, gap);
    return std::min(std::min(squared[0], squared[1]), std::min(squared[2], squared[3]));
  }

 private:
  static Triple less(const Triple& a, const Triple& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
  static Lanes dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
  static Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }
  static Lanes most(Lanes a, Lanes b) { return a > b ? a : b; }

  Triple corner_;
  Triple first_;
  Triple second_;
  Triple inverse_{};  ///< Of the matrix of those two sides' products.
};

}  // namespace terrabake
