#include "viewer/drawing/scene.hpp"

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "errors/error.hpp"
#include "space/coordinates.hpp"

namespace terrabake {
namespace {

constexpr double kMorphSeconds = 0.4;

std::uint64_t budget_bytes(const Look& look) { return static_cast<std::uint64_t>(look.budget * 1e6); }

}  // namespace

Scene::Scene(runtime::Pack pack, const ViewOptions& options, const Look& look, Reporter& reporter)
    : pack_(std::move(pack)),
      materials_(blaming(options.pack, [&] { return MaterialTable(pack_.read_materials(), options.texture_palette); })),
      streamer_(blaming(options.pack, [&] {
        return Streamer(pack_, budget_bytes(look), std::chrono::duration<double>(options.load_delay / 1000), reporter);
      })) {}

std::optional<runtime::Hit> Scene::ground_along(glm::dvec3 from, glm::dvec3 direction) const {
  try {
    return pack_.cast_ray(as_point(from), as_point(direction));
  } catch (const Error&) {
    return std::nullopt;
  }
}

void Scene::update(const Camera& camera, const Look& look, int height, double seconds) {
  const runtime::View view{as_point(camera.eye), look.pixel_error,
                           height / (2 * std::tan(glm::radians(look.scenery.fov) / 2))};
  streamer_.update(view, budget_bytes(look),
                   look.morph ? static_cast<float>(std::min(seconds / kMorphSeconds, 1.0)) : 1);
}

void Scene::settle(const Camera& camera, const Look& look, int height) {
  for (update(camera, look, height, kMorphSeconds); !streamer_.is_settled();
       update(camera, look, height, kMorphSeconds))
    streamer_.wait_for_loads(std::chrono::milliseconds(5));
}

DrawCounts Scene::draw(const ShaderProgram& program, glm::dvec3 eye, const glm::dmat4& to_clip,
                       bool with_strips) const {
  // Vertices are measured in whole steps from a point near the eye, so that blocks agree to the bit on those that they
  // share.
  const double step = pack_.voxel_size() / kLatticeSteps;
  const glm::dvec3 origin = as_vector(pack_.origin());
  std::array<double, 16> matrix{};
  std::copy_n(glm::value_ptr(to_clip), matrix.size(), matrix.begin());
  std::vector<std::pair<double, const runtime::Draw*>> seen;
  glm::dvec3 nearest = origin;
  double least = std::numeric_limits<double>::infinity();
  for (const runtime::Draw& draw : streamer_.draws()) {
    const glm::dvec3 low = as_vector(draw.bounds.min) - eye;
    const glm::dvec3 high = as_vector(draw.bounds.max) - eye;
    const glm::dvec3 gap = glm::clamp(glm::dvec3(0), low, high);
    if (glm::length(gap) < least) nearest = eye + gap;
    least = std::min(least, glm::length(gap));
    if (runtime::is_in_view({as_point(low), as_point(high)}, matrix)) seen.emplace_back(glm::length(gap), &draw);
  }
  std::sort(seen.begin(), seen.end());
  const glm::dvec3 anchor = glm::round((nearest - origin) / step);
  program.set("to_clip", to_clip);
  program.set("step_size", step);
  program.set("anchor", origin + anchor * step - eye);

  DrawCounts counts{seen.size()};
  for (const auto& [distance, draw] : seen) {
    const runtime::Block& block = pack_.blocks()[draw->block];
    program.set("corner", glm::ivec3(glm::dvec3(block.corner[0], block.corner[1], block.corner[2]) - anchor));
    program.set("least", glm::make_vec3(block.least.data()));
    program.set("most", glm::make_vec3(block.most.data()));
    program.set("level", block.level);
    program.set("openness", draw->openness);
    program.set("shows_strips", draw->strips != 0);
    const unsigned parts = with_strips ? 2U * draw->strips + 1 : 1;
    for (std::size_t part = 0; parts >> part != 0; ++part) {
      if ((parts >> part & 1U) == 0) continue;
      program.set("is_strip", part > 0);
      counts.triangles += streamer_.block(draw->block).draw(part);
    }
  }
  return counts;
}

Camera first_camera(const runtime::Pack& pack, const ViewOptions& options) {
  return options.framing.camera(as_box(pack.bounds()), options.look.scenery.fov);
}

}  // namespace terrabake
