#pragma once

#include <glm/glm.hpp>
#include <set>
#include <string>

struct GLFWwindow;
#include <utility>

namespace terrabake {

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
  /// `modifiers` is GLFW's bit for Control, with or without that for Shift; or 0 for a key without Control.
  [[nodiscard]] bool was_pressed(int key, int modifiers = 0) const;
  [[nodiscard]] bool is_held(int key) const;

 private:
  GLFWwindow* window_ = nullptr;
  std::set<std::pair<int, int>> pressed_;
};

}  // namespace terrabake
