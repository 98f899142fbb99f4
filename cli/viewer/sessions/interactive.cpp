#include "errors/error.hpp"
#include "viewer/drawing/renderer.hpp"
#include "viewer/sessions/sessions.hpp"
#include "viewer/window/file_watch.hpp"
#include "viewer/window/glfw.hpp"
#include "viewer/window/panel.hpp"

namespace terrabake {
namespace {

constexpr double kIdleSeconds = 0.2;
/// A slow frame must not throw the camera far, nor skip a morph.
constexpr double kLongestStep = 0.1;

/// The viewer in its window. It passes warnings on, and keeps the last for the panel.
class Session final : public Reporter {
 public:
  Session(const runtime::Pack& pack, FileWatch watch, const ViewOptions& options, const Invocation& invocation)
      : options_(&options),
        invocation_(&invocation),
        pack_watch_(std::move(watch)),
        shader_watch_(options.shader.value_or("")),
        window_(options.pack.filename().string() + " - terrabake", {options.framing.size[0], options.framing.size[1]}),
        canvas_(window_.pixels()),
        renderer_(options.shader),
        look_(options.look),
        scene_(std::make_unique<Scene>(pack, options, look_, *this)),
        steering_{first_camera(pack, options)} {
    // It orbits the ground that it looks at, not a point inside it.
    Camera& camera = steering_.camera;
    const std::optional<runtime::Hit> hit =
        options.framing.look_at ? std::nullopt : scene_->ground_along(camera.eye, camera.forward());
    if (hit && hit->distance > 0) camera.distance = hit->distance;
  }

  void warn(std::string_view text) override { invocation_->reporter.warn(figures_.warning = text); }

  Outcome run() {
    for (bool is_busy = true; !window_.is_closed() && !window_.was_pressed(GLFW_KEY_ESCAPE);) is_busy = frame(is_busy);
    return {"", figures_of(*scene_, figures_.counts, *invocation_)};
  }

 private:
  /// A failure leaves things as they were.
  template <class Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const Error& error) {
      warn(error.what() + (error.hint().empty() ? "" : "; " + error.hint()));
    }
  }

  bool reload() {
    const bool has_new_pack = pack_watch_.has_changed();
    const bool has_new_shader = shader_watch_.has_changed();
    if (has_new_pack || has_new_shader) figures_.warning.clear();
    if (has_new_pack)
      attempt([&] { scene_ = std::make_unique<Scene>(runtime::Pack(options_->pack), *options_, look_, *this); });
    if (has_new_shader) attempt([&] { renderer_ = Renderer(options_->shader); });
    is_catching_up_ = is_catching_up_ || has_new_pack;
    return has_new_pack || has_new_shader;
  }

  void read_input(double seconds) {
    steering_.steer(window_, *scene_, look_.scenery.fov, seconds);
    for (int show = 0; show < std::ssize(kShowNames); ++show) {
      if (window_.was_pressed(GLFW_KEY_1 + show)) look_.show = static_cast<Show>(show);
    }
    if (window_.was_pressed(GLFW_KEY_H)) has_panel_ = !has_panel_;
    if (has_panel_) show_panel(*scene_, figures_, look_, steering_);
  }

  /// The world is drawn again only if something has changed. Returns whether it had.
  bool frame(bool was_busy) {
    window_.begin_frame(was_busy ? 0 : kIdleSeconds);
    const double now = invocation_->seconds();
    const double passed = now - std::exchange(last_time_, now);
    const double seconds = was_busy ? std::min(passed, kLongestStep) : 1.0 / 60;
    if (was_busy) figures_.milliseconds = 1000 * passed;
    const std::pair before(look_, steering_.camera);
    read_input(seconds);
    bool is_busy = reload() || before != std::pair(look_, steering_.camera) || canvas_.size() != window_.pixels();
    if (canvas_.size() != window_.pixels()) canvas_ = Canvas(window_.pixels());
    // After a reload, the detail comes back without morphing, so that the change is seen at once.
    scene_->update(steering_.camera, look_, canvas_.size().y, is_catching_up_ ? 1 : seconds);
    is_catching_up_ = is_catching_up_ && !scene_->streamer().is_settled();
    is_busy = is_busy || !scene_->streamer().is_settled();
    if (is_busy || was_busy) figures_.counts = renderer_.draw(*scene_, steering_.camera, look_, canvas_);
    canvas_.show_in_window();
    window_.end_frame();
    return is_busy;
  }

  const ViewOptions* options_;
  const Invocation* invocation_;
  FileWatch pack_watch_;
  FileWatch shader_watch_;
  Window window_;
  Canvas canvas_;
  Renderer renderer_;
  Look look_;
  PanelFigures figures_;
  std::unique_ptr<Scene> scene_;
  Steering steering_;
  double last_time_ = 0;
  bool has_panel_ = true;
  bool is_catching_up_ = false;
};

}  // namespace

Outcome open_window(const ViewOptions& options, const Invocation& invocation) {
  FileWatch watch(options.pack);
  // A bad pack is reported before any window opens.
  Session session(runtime::Pack(options.pack), std::move(watch), options, invocation);
  return session.run();
}

}  // namespace terrabake
