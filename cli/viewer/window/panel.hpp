#pragma once

#include "viewer/drawing/scene.hpp"
#include "viewer/window/steering.hpp"

namespace terrabake {

/// What the panel tells of the last frame that was drawn.
struct PanelFigures {
  DrawCounts counts;
  double milliseconds = 0;
  std::string warning;
};

void show_panel(const Scene& scene, const PanelFigures& figures, Look& look, Steering& steering);

}  // namespace terrabake
