#pragma once

#include "geometry/vectors.hpp"
#include "runtime/terrabake/runtime.hpp"

namespace terrabake {

inline glm::dvec3 as_vector(const runtime::Point& point) { return {point[0], point[1], point[2]}; }
inline runtime::Point as_point(glm::dvec3 vector) { return {vector.x, vector.y, vector.z}; }
inline MetreBox as_box(const runtime::Box& box) {
  return {metres_of(as_vector(box.min)), metres_of(as_vector(box.max))};
}

}  // namespace terrabake
