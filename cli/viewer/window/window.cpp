#include "viewer/window/window.hpp"

#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include "errors/error.hpp"
#include "viewer/window/glfw.hpp"

namespace terrabake {
namespace {

[[noreturn]] void fail(const std::string& cause) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  const std::string text = cause + (detail != nullptr ? std::string(": ") + detail : "");
  glfwTerminate();
  throw Error(text, "--screenshot FILE and --fly FILE work with no display");
}

}  // namespace

Window::Window(const std::string& title, glm::ivec2 size) {
  if (glfwInit() == GLFW_FALSE) fail("there is no display to open a window on");
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  window_ = glfwCreateWindow(size.x, size.y, title.c_str(), nullptr, nullptr);
  if (window_ == nullptr) fail("the display has no OpenGL 3.3");
  glfwMakeContextCurrent(window_);
  glfwSwapInterval(1);
  glfwSetWindowUserPointer(window_, this);
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int /*code*/, int action, int held) {
    if (action == GLFW_PRESS)
      static_cast<Window*>(glfwGetWindowUserPointer(window))
          ->pressed_.emplace(key, (held & GLFW_MOD_CONTROL) != 0 ? held & (GLFW_MOD_CONTROL | GLFW_MOD_SHIFT) : 0);
  });

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  float scale = 1;
  glfwGetWindowContentScale(window_, &scale, nullptr);
  ImGui::GetIO().FontGlobalScale = std::round(std::max(scale, 1.F));
  ImGui_ImplGlfw_InitForOpenGL(window_, true);
  ImGui_ImplOpenGL3_Init("#version 330 core");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

bool Window::is_closed() const { return glfwWindowShouldClose(window_) == GLFW_TRUE; }

glm::ivec2 Window::pixels() const {
  glm::ivec2 size;
  glfwGetFramebufferSize(window_, &size.x, &size.y);
  return glm::max(size, 1);
}

void Window::begin_frame(double patience) {
  pressed_.clear();
  patience > 0 ? glfwWaitEventsTimeout(patience) : glfwPollEvents();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
}

void Window::end_frame() {
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_);
}

bool Window::was_pressed(int key, int modifiers) const {
  return !ImGui::GetIO().WantTextInput && pressed_.contains({key, modifiers});
}

bool Window::is_held(int key) const {
  return was_pressed(key) ||
         (!ImGui::GetIO().WantTextInput && !ImGui::GetIO().KeyCtrl && glfwGetKey(window_, key) == GLFW_PRESS);
}

}  // namespace terrabake
