#include "viewer/window/sculptor.hpp"

#include <fmt/format.h>
#include <imgui.h>
#include <algorithm>
#include <array>
#include <cmath>

#include <string>
#include <vector>
#include "terminal/quantities.hpp"
#include "text/scanning.hpp"
#include "text/spelling.hpp"
#include "viewer/window/glfw.hpp"
#include "viewer/window/panel.hpp"

namespace terrabake {
namespace {

/// In voxels.
constexpr double kLeastRadius = 0.75;
constexpr double kMostRadius = 64;
constexpr std::array kToolKeys{GLFW_KEY_V, GLFW_KEY_G, GLFW_KEY_B, GLFW_KEY_P, GLFW_KEY_M, GLFW_KEY_T};
constexpr std::array kToolLabels{"none (V)", "dig (G)", "add (B)", "paint (P)", "smooth (M)", "flatten (T)"};

}  // namespace

Sculptor::Sculptor(Brush brush, const Draft& draft) : brush_(std::move(brush)) {
  const double voxel_size = draft.world().description.grid.voxel_size;
  brush_.radius =
      std::clamp(brush_.radius > 0 ? brush_.radius / voxel_size : 4, kLeastRadius, kMostRadius) * voxel_size;
  if (brush_.material.empty()) return;
  std::vector<std::string> names;
  names.reserve(draft.world().materials.materials.size());
  for (const Material& material : draft.world().materials.materials) names.push_back(lower_case(material.name));
  if (std::find(names.begin(), names.end(), lower_case(brush_.material)) == names.end())
    throw FileError(draft.files().input, "has no material " + excerpt(brush_.material), "it has " + listed(names));
}

void Sculptor::read_keys(const Window& window, double voxel_size) {
  constexpr double kGrowth = 1.25;
  for (std::size_t tool = 0; tool < kToolKeys.size(); ++tool) {
    if (window.was_pressed(kToolKeys[tool])) brush_.tool = static_cast<Tool>(tool);
  }
  if (window.was_pressed(GLFW_KEY_LEFT_BRACKET))
    brush_.radius = std::max(brush_.radius / kGrowth, kLeastRadius * voxel_size);
  if (window.was_pressed(GLFW_KEY_RIGHT_BRACKET))
    brush_.radius = std::min(brush_.radius * kGrowth, kMostRadius * voxel_size);
  if (window.was_pressed(GLFW_KEY_Z, GLFW_MOD_CONTROL)) order_ = Order::kUndo;
  if (window.was_pressed(GLFW_KEY_Y, GLFW_MOD_CONTROL) ||
      window.was_pressed(GLFW_KEY_Z, GLFW_MOD_CONTROL | GLFW_MOD_SHIFT))
    order_ = Order::kRedo;
}

bool Sculptor::draw(const Ray& ray, Draft& draft) {
  const Ray last = std::exchange(last_ray_, ray);
  const bool was_drawing = draft.is_drawing();
  const bool has_moved = was_drawing && (last.origin != ray.origin || last.direction != ray.direction);
  // In a slow frame the pointer may have gone far, over ground that is not straight.
  const int steps =
      has_moved ? std::min(1 + static_cast<int>(glm::distance(last.direction, ray.direction) * 50), 16) : 0;
  for (int step = 1; step <= steps; ++step)
    draft.drag({glm::mix(last.origin, ray.origin, 1.0 * step / steps),
                glm::mix(last.direction, ray.direction, 1.0 * step / steps)});
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) draft.end();
  if (brush_.tool != Tool::kNone && ImGui::IsMouseClicked(ImGuiMouseButton_Left) && !ImGui::GetIO().WantCaptureMouse)
    draft.begin(brush_, ray);
  return has_moved || was_drawing != draft.is_drawing();
}

void Sculptor::show_ring(const Steering& steering, double fov, const Draft& draft) const {
  const ImGuiIO& io = ImGui::GetIO();
  if (brush_.tool == Tool::kNone || io.WantCaptureMouse) return;
  const std::optional<Plane> ground = draft.pick(last_ray_);
  if (!ground) return;
  const double depth =
      std::max(glm::dot(ground->point - steering.camera.eye, steering.camera.forward()), brush_.radius);
  const double pixels = brush_.radius / depth * io.DisplaySize.y / (2 * std::tan(glm::radians(fov) / 2));
  ImGui::GetBackgroundDrawList()->AddCircle(io.MousePos, static_cast<float>(pixels), IM_COL32(255, 230, 80, 255), 48,
                                            1.5F);
}

bool Sculptor::work(const Window& window, Steering& steering, double fov, Draft& draft) {
  read_keys(window, draft.world().description.grid.voxel_size);
  steering.has_tool = brush_.tool != Tool::kNone;
  bool has_changed = false;
  if (ImGui::IsMousePosValid()) {
    has_changed = draw(steering.pointer_ray(fov), draft);
    show_ring(steering, fov, draft);
  }
  const Order order = std::exchange(order_, Order::kNone);
  if (order != Order::kNone) draft.end();
  if (order == Order::kUndo) draft.undo();
  if (order == Order::kRedo) draft.redo();
  if (order == Order::kSave || window.was_pressed(GLFW_KEY_S, GLFW_MOD_CONTROL)) {
    draft.save();
    has_saved_ = true;
  }
  return has_changed || order == Order::kUndo || order == Order::kRedo;
}

void Sculptor::show(const Draft& draft) {
  if (!ImGui::CollapsingHeader("Sculpt", ImGuiTreeNodeFlags_DefaultOpen)) return;
  const double voxel_size = draft.world().description.grid.voxel_size;
  panel_choice("tool", brush_.tool, kToolLabels);
  panel_slider("radius [ ]", brush_.radius, kLeastRadius * voxel_size, kMostRadius * voxel_size, "%.4g m", true);
  constexpr const char* kByRules = "(by the rules)";
  if (ImGui::BeginCombo("material", brush_.material.empty() ? kByRules : brush_.material.c_str())) {
    if (ImGui::Selectable(kByRules)) brush_.material.clear();
    for (const Material& material : draft.world().materials.materials) {
      if (ImGui::Selectable(fmt::format("{}{}", material.name, material.locked ? " (locked)" : "").c_str()))
        brush_.material = material.name;
    }
    ImGui::EndCombo();
  }
  panel_choice("plane", brush_.plane, kPlaneNames);
  for (const auto& [label, order] : {std::pair("undo", Order::kUndo), {"redo", Order::kRedo}, {"save", Order::kSave}}) {
    if (ImGui::Button(label)) order_ = order;
    ImGui::SameLine();
  }
  ImGui::TextUnformatted("Ctrl+Z, Y, S");
  ImGui::TextUnformatted(fmt::format("{}, {} {}", count_text(draft.stroke_count(), "stroke"),
                                     draft.is_saved() ? "saved in" : "NOT SAVED to",
                                     draft.files().edits.filename().string())
                             .c_str());
}

}  // namespace terrabake
