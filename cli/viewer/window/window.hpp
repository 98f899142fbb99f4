#pragma once

#include <glm/glm.hpp>
#include <set>
#include <string>

struct GLFWwindow;
#include <cstdint>
#include <vector>

namespace terrabake {

/// Something that the user did.
struct InputEvent {
  enum class Kind : std::uint8_t { kKey, kButtonDown, kButtonUp, kMove };
  Kind kind;
  glm::dvec2 pointer;
  int key = 0;        ///< GLFW's number.
  int modifiers = 0;  ///< GLFW's bit for Control, with or without that for Shift; or 0 for a key without Control.
};

/// A GLFW window with an OpenGL 3.3 context and Dear ImGui, through which all input is read.
class Window {
 public:
  /// Throws if there is no display, or no such OpenGL.
  Window(const std::string& title, glm::ivec2 size);
  Window(const Window&) = delete;
  Window(Window&&) = delete;
  Window& operator=(const Window&) = delete;
  Window& operator=(Window&&) = delete;
  ~Window();

  [[nodiscard]] bool is_closed() const;
  [[nodiscard]] glm::ivec2 pixels() const;

  /// Takes in what has happened, after waiting up to `patience` seconds for something to.
  void begin_frame(double patience);
  /// Draws the panel over what is there, and shows it.
  void end_frame();

  /// Whether a key, by GLFW's number, went down since the last frame, however briefly. False while text is being typed.
  [[nodiscard]] bool was_pressed(int key) const;
  [[nodiscard]] bool is_held(int key) const;

  /// Of the keys and the left button since the last frame, in order, however slow that frame was.
  [[nodiscard]] const std::vector<InputEvent>& events() const { return events_; }

 private:
  void listen();

  GLFWwindow* window_ = nullptr;
  std::vector<InputEvent> events_;
  std::set<int> held_;  ///< Those that went down without Control.
  glm::dvec2 pointer_{0};
};

}  // namespace terrabake
