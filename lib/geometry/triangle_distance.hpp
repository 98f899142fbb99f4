#pragma once

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace terrabake {

/// The squared distance from the origin to the segment between two points.
inline float squared_distance_to_segment(glm::vec3 a, glm::vec3 b) {
  const glm::vec3 along = b - a;
  const float length = glm::dot(along, along);
  const glm::vec3 nearest = length > 0 ? a + along * std::clamp(-glm::dot(a, along) / length, 0.0F, 1.0F) : a;
  return glm::dot(nearest, nearest);
}

/// The squared distance from the origin to a triangle, which may have no area.
inline float squared_distance_to_triangle(glm::vec3 a, glm::vec3 b, glm::vec3 c) {
  const glm::vec3 normal = glm::cross(b - a, c - a);
  const float inmost = std::min({glm::dot(glm::cross(a, b - a), normal), glm::dot(glm::cross(b, c - b), normal),
                                 glm::dot(glm::cross(c, a - c), normal)});
  if (inmost > 0) {
    const float height = glm::dot(a, normal);
    return height * height / glm::dot(normal, normal);
  }
  return std::min(
      {squared_distance_to_segment(a, b), squared_distance_to_segment(b, c), squared_distance_to_segment(c, a)});
}

}  // namespace terrabake
