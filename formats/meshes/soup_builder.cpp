#include "meshes/soup_builder.hpp"

#include <fmt/core.h>

#include <cmath>

#include "errors/error.hpp"

namespace terrabake {

void SoupBuilder::expect(std::uint64_t points, std::uint64_t triangles) const {
  if (points <= kMaxMeshPoints - soup_.points.size() && triangles <= kMaxMeshTriangles - soup_.triangles.size()) return;
  throw Error(fmt::format("has more than {} triangles or {} vertices, the limit for a mesh", kMaxMeshTriangles,
                          kMaxMeshPoints));
}

void SoupBuilder::add_point(glm::dvec3 point) {
  constexpr double kFarthest = 1e12;
  expect(1, 0);
  if (!(std::abs(point.x) + std::abs(point.y) + std::abs(point.z) < kFarthest)) {
    throw Error(fmt::format("has a vertex at {:g}, {:g}, {:g}, which is no place", point.x, point.y, point.z));
  }
  soup_.points.push_back(point);
}

void SoupBuilder::add_polygon(std::span<const std::int64_t> corners) {
  const auto corner = [&](std::size_t i) {
    if (static_cast<std::uint64_t>(corners[i]) >= kMaxMeshPoints)
      throw Error("has a face with a vertex that does not exist");
    return static_cast<std::uint32_t>(corners[i]);
  };
  for (std::size_t i = 2; i < corners.size(); ++i) {
    expect(0, 1);
    soup_.triangles.push_back({corner(0), corner(i - 1), corner(i)});
  }
}

void SoupBuilder::add_strip(std::span<const std::int64_t> corners) {
  for (std::size_t i = 0, length = 0; i < corners.size(); ++i) {
    length = corners[i] < 0 ? 0 : length + 1;
    const std::size_t turn = 1 - length % 2;
    if (length >= 3) add_polygon(std::array{corners[i - 2 + turn], corners[i - 1 - turn], corners[i]});
  }
}

TriangleSoup SoupBuilder::finish() && {
  if (soup_.triangles.empty()) {
    throw Error(
        soup_.points.empty() ? "holds no triangle" : fmt::format("holds {} points but no face", soup_.points.size()),
        soup_.points.empty() ? "" : "a point cloud must be made into a mesh or a DEM first; or the file was cut short");
  }
  for (const Triangle& triangle : soup_.triangles) {
    if (std::max({triangle[0], triangle[1], triangle[2]}) < soup_.points.size()) continue;
    throw Error(
        fmt::format("is cut short or damaged: a face uses a vertex beyond the {} that it has", soup_.points.size()));
  }
  return std::move(soup_);
}

}  // namespace terrabake
