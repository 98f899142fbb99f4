#pragma once

#include <glm/glm.hpp>

#include "runtime/terrabake/runtime.hpp"

namespace terrabake {

inline glm::dvec3 as_vector(const runtime::Point& point) { return {point[0], point[1], point[2]}; }
inline runtime::Point as_point(glm::dvec3 vector) { return {vector.x, vector.y, vector.z}; }
inline glm::dvec3 middle_of(const runtime::Box& box) { return (as_vector(box.min) + as_vector(box.max)) / 2.0; }
inline double diagonal_of(const runtime::Box& box) { return glm::distance(as_vector(box.min), as_vector(box.max)); }

/// Of length 1. The bearing runs clockwise from north, and both angles are in radians.
glm::dvec3 direction_of(double bearing, double height);

struct Camera {
  /// Straight up or down, north is at the top.
  static Camera between(glm::dvec3 from, glm::dvec3 to);

  /// Its columns point right, up and back.
  [[nodiscard]] glm::dmat3 axes() const;
  [[nodiscard]] glm::dvec3 forward() const { return direction_of(bearing, pitch); }
  /// What it looks at, and orbits.
  [[nodiscard]] glm::dvec3 pivot() const { return eye + forward() * distance; }

  void turn(glm::dvec2 radians);
  void orbit(glm::dvec2 radians);

  glm::dvec3 eye{0};
  double bearing = 0;
  double pitch = 0;
  double distance = 1;

  friend bool operator==(const Camera&, const Camera&) = default;
};

}  // namespace terrabake
