#pragma once

namespace terrabake {

/// An OpenGL 3.3 context through EGL, which needs no display. It is current while it lives.
class HeadlessContext {
 public:
  /// Throws if no driver offers one.
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext(HeadlessContext&&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  HeadlessContext& operator=(HeadlessContext&&) = delete;
  ~HeadlessContext();

 private:
  void* display_ = nullptr;
};

}  // namespace terrabake
