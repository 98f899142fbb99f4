#pragma once

#include <functional>
#include <optional>
#include <thread>

namespace terrabake {

inline constexpr double kLeastMemory = 64;

/// Keeps the process within so many megabytes: caches shrink, and fewer threads run. What cannot shrink is watched.
class MemoryLimit {
 public:
  /// `on_excess` is called from another thread, and should end the process.
  MemoryLimit(double megabytes, std::function<void()> on_excess);

  /// Those that were asked for, or one for each core; but no more than there is room for.
  [[nodiscard]] int threads(std::optional<int> wanted) const;

 private:
  double megabytes_;
  std::jthread watch_;
};

}  // namespace terrabake
